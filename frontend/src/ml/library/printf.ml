(* The checker gives each use its type from its format. *)
external printf : string -> unit = "%printf"
external eprintf : string -> unit = "%eprintf"
external sprintf : string -> string = "%sprintf"
