(* The system that the program runs on. *)

exception Break

let word_size : int = 64

let int_size : int = 63

let big_endian : bool = false

let max_string_length : int = 144115188075855863

let max_array_length : int = 18014398509481983

let max_floatarray_length : int = max_array_length

let os_type : string = "Unix"

let unix : bool = true

let win32 : bool = false

let cygwin : bool = false

let interactive : bool ref = ref false

(* The optimiser cannot see through a reference that others might change. *)
open struct
  let hiding_place : unit ref array = [| ref () |]
end

let opaque_identity (value : 'a) : 'a =
  hiding_place.(0) := Machine.cast value;
  let hidden = !(hiding_place.(0)) in
  hiding_place.(0) := ();
  Machine.cast hidden

(* ---- The process ---- *)

open struct
  (* Beyond the last word, the result is a small value and not a string. *)
  external word : int -> string = "%word"

  external clock : int -> int = "%clock"

  let rec words_from (i : int) : string list =
    let next = word i in
    if Machine.is_small next then [] else next :: words_from (i + 1)
end

let argv : string array = Array.of_list (words_from 0)

let executable_name : string = word 0

(* Seconds of processor time. *)
let time (() : unit) : float = float_of_int (clock 0) /. 1e6

(* ---- Files, folders and the environment ---- *)

open struct
  (* The first operand is the number of the operation. A failure gives a
     negative number, also in the place of a string. *)
  external ask : int -> string -> string -> int = "%ask_path"

  external ask_text : int -> string -> string -> string = "%ask_path"

  let change (operation : int) (path : string) : unit =
    let outcome = ask operation path "" in
    if outcome < 0 then Channel.fail_on path outcome

  let no_such_file : int = -2
end

let file_exists (path : string) : bool = ask 0 path "" > 0

let is_directory (path : string) : bool =
  match ask 0 path "" with
  | 0 -> Channel.fail_on path no_such_file
  | 1 -> false
  | 2 -> true
  | error -> Channel.fail_on path error

let remove (path : string) : unit = change 1 path

let rename (path : string) (new_path : string) : unit =
  ignore (Channel.checked (ask 2 path new_path))

(* The folder has the usual permissions, whichever are asked for. *)
let mkdir (path : string) (_permissions : int) : unit = change 3 path

let rmdir (path : string) : unit = change 4 path

let chdir (path : string) : unit = change 9 path

let readdir (path : string) : string array =
  let names = ask_text 5 path "" in
  if Machine.is_small names then Channel.fail_on path (Machine.cast names)
  else
    String.split_on_char '\000' names
    |> List.filter (fun name -> name <> "")
    |> Array.of_list

let getcwd (() : unit) : string = Channel.checked_text (ask_text 6 "" "")

let getenv_opt (name : string) : string option =
  let value = ask_text 8 name "" in
  if Machine.is_small value then None else Some value

let getenv (name : string) : string =
  match getenv_opt name with
  | Some value -> value
  | None -> raise Not_found
