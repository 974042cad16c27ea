(* Requests to the garbage collector. It runs when it needs to and takes no
   requests, so these do nothing. With no finalisers, weak pointers or
   statistics, only a clock could tell. *)

let minor (() : unit) : unit = ()

let major (() : unit) : unit = ()

let full_major (() : unit) : unit = ()

let compact (() : unit) : unit = ()
