(* The types and exceptions that are part of the language. *)

(* ---- The types that the compiler knows by their order ---- *)

type int

type char

type float

type string

type 'a array

type +'a lazy_t

(* Each declaration of an exception adds a constructor. *)
type exn = |

type unit =
  | ()

type bool =
  | false
  | true

type 'a list =
  | []
  | ( :: ) of 'a * 'a list

type 'a option =
  | None
  | Some of 'a

(* At run time it is a string, whose characters may change. *)
type bytes

(* The number is kept within 32 bits, with its sign. *)
type int32 = Int32 of int [@@abstract]

(* The upper 32 bits, with their sign, and the lower 32, without one. *)
type int64 = Int64 of int * int [@@abstract]

(* At run time it is its own text. *)
type ('values, 'channel, 'printed, 'readers, 'read, 'result) format6

(* ---- Exceptions ---- *)

exception Not_found

exception Division_by_zero

exception End_of_file

exception Failure of string

exception Invalid_argument of string

(* These two carry a place in the program: its file, line and column. *)
exception Match_failure of (string * int * int)

exception Assert_failure of (string * int * int)

exception Sys_error of string

exception Sys_blocked_io

exception Undefined_recursive_module of (string * int * int)

(* A program may name these two, but a run that is out of memory just ends. *)
exception Stack_overflow

exception Out_of_memory
