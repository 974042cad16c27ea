(* Exceptions as text. The notation shows only what can be told from a value
   without its type: a number, a string or a float, and else an underscore. *)

type t = exn

open struct
  external exn_shape : unit -> Show.shape = "%exception_shape"

  let rec constructors : Show.shape -> Show.constructor list = function
    | Show.Named (index, _) ->
      (match (Show.declarations ()).(index) with
       | Show.Variant all -> all
       | Show.Same shape -> constructors shape
       | Show.Record _ -> [])
    | _ -> []

  let argument (value : unit) : string =
    if Machine.is_small value then string_of_int (Machine.cast value)
    else if Machine.is_text value then
      Numerals.quoted false (Machine.cast value)
    else if Machine.is_float value then string_of_float (Machine.cast value)
    else "_"

  let constructed (raised : exn) : string =
    let is_small = Machine.is_small raised in
    let number = if is_small then Machine.cast raised else Machine.tag raised in
    let made_it (constructor : Show.constructor) =
      constructor.is_constant = is_small && constructor.number = number
    in
    let { Show.name; arguments; _ } =
      List.find made_it (constructors (exn_shape ()))
    in
    match List.mapi (fun i _ -> argument (Machine.part raised i)) arguments with
    | [] -> name
    | texts -> name ^ "(" ^ String.concat ", " texts ^ ")"

  (* [width] is that of the keyword at the place. *)
  let placed ((file, line, column) : string * int * int) (width : int)
      (message : string) : string =
    Printf.sprintf "File \"%s\", line %d, characters %d-%d: %s" file line column
      (column + width) message

  let printers : (exn -> string option) list ref = ref []
end

let to_string_default : exn -> string = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Lazy.Undefined -> "CamlinternalLazy.Undefined"
  | Match_failure place -> placed place 5 "Pattern matching failed"
  | Assert_failure place -> placed place 6 "Assertion failed"
  | Undefined_recursive_module place ->
    placed place 6 "Undefined recursive module"
  | other -> constructed other

(* ---- A program's own printers, of which the latest is asked first ---- *)

let register_printer (printer : exn -> string option) : unit =
  printers := printer :: !printers

let use_printers (raised : exn) : string option =
  List.find_map (fun printer -> try printer raised with _ -> None) !printers

let rec to_string (raised : exn) : string =
  match use_printers raised, raised with
  | Some text, _ -> text
  | None, Fun.Finally_raised inner -> "Fun.Finally_raised: " ^ to_string inner
  | None, _ -> to_string_default raised

(* ---- Reporting what a function raises ---- *)

open struct
  let report (raised : exn) : unit =
    prerr_endline ("Uncaught exception: " ^ to_string raised)
end

let print (f : 'a -> 'b) (x : 'a) : 'b =
  try f x with
  | raised ->
    report raised;
    Machine.reraise raised

let catch (f : 'a -> 'b) (x : 'a) : 'b =
  try f x with
  | raised ->
    report raised;
    exit 2

(* ---- Backtraces ---- *)

(* None is ever recorded, as in a program that OCaml builds without debugging
   information, and [backtrace_status] says so. *)
let record_backtrace (_is_wanted : bool) : unit = ()

let backtrace_status (() : unit) : bool = false

let get_backtrace (() : unit) : string = ""

let print_backtrace (channel : out_channel) : unit =
  output_string channel (get_backtrace ())
