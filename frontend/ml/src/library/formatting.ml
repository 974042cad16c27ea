(* Formats that are read at run time. *)

let to_output format = failwith "format"

let to_error format = failwith "format"

let to_string format = failwith "format"
