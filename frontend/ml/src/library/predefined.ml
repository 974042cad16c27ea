(* The types and exceptions that are part of the language. *)

(* ---- The ten types that the compiler knows by their order ---- *)

type int

type char

type float

type string

type 'a array

type 'a lazy_t

type exn

type unit =
  | ()

type bool =
  | false
  | true

type 'a list =
  | []
  | ( :: ) of 'a * 'a list

(* ---- Other types ---- *)

type 'a option =
  | None
  | Some of 'a

type ('a, 'b) result =
  | Ok of 'a
  | Error of 'b

type 'a ref = { mutable contents : 'a }

(* ---- Exceptions ---- *)

exception Not_found

exception Division_by_zero

exception End_of_file

exception Failure of string

exception Invalid_argument of string

(* These two carry a place in the program: its file, line and column. *)
exception Match_failure of (string * int * int)

exception Assert_failure of (string * int * int)
