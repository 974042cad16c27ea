(* Strings. A string is a text whose codes are bytes. *)

external length : string -> int = "%text_length"

external get : string -> int -> char = "%string_get"

(* ---- Making strings ---- *)

(* The messages of these exceptions are OCaml's, and so they name [Bytes]. *)
let make count character =
  if count < 0 then invalid_arg "Bytes.create"
  else Machine.repeat_char count character

let init count f =
  let text = make count ' ' in
  for i = 0 to count - 1 do
    Machine.set_text_char text i (f i)
  done;
  text

let sub text start count =
  if Machine.is_outside start count (length text) then
    invalid_arg "String.sub / Bytes.sub"
  else Machine.slice_text text start count

(* Between [begin_text] and [end_text], what is printed goes into a string. *)
let concat separator = function
  | [] -> ""
  | first :: others ->
    let rec write_each = function
      | [] -> Machine.end_text ()
      | text :: rest ->
        if length separator > 0 then print_string separator;
        print_string text;
        write_each rest
    in
    Machine.begin_text ();
    print_string first;
    write_each others

(* ---- Iterating ---- *)

let iter (f : char -> unit) text =
  for i = 0 to length text - 1 do
    f (Machine.text_char text i)
  done

let iteri (f : int -> char -> unit) text =
  for i = 0 to length text - 1 do
    f i (Machine.text_char text i)
  done

let map f text =
  let mapped = make (length text) ' ' in
  for i = 0 to length text - 1 do
    Machine.set_text_char mapped i (f (Machine.text_char text i))
  done;
  mapped

(* ---- Searching ---- *)

(* Where the character first occurs. *)
let index_opt text wanted =
  let rec search_from i =
    if i = length text then None
    else if text.[i] = wanted then Some i
    else search_from (i + 1)
  in
  search_from 0

let index text wanted =
  match index_opt text wanted with
  | Some i -> i
  | None -> raise Not_found

let contains text wanted =
  match index_opt text wanted with
  | Some _ -> true
  | None -> false

(* ---- Splitting and trimming ---- *)

(* Scans from the right, so that the list is built in order. The piece that is
   being scanned ends just before [stop], and [pieces] has those after it. *)
let split_on_char separator text =
  let rec scan i stop pieces =
    if i < 0 then sub text 0 stop :: pieces
    else if text.[i] = separator then
      scan (i - 1) i (sub text (i + 1) (stop - i - 1) :: pieces)
    else scan (i - 1) stop pieces
  in
  scan (length text - 1) (length text) []

(* Drops the white space at both ends. *)
let trim text =
  let is_blank i = contains " \t\n\r\012" text.[i] in
  let rec skip_forward i =
    if i < length text && is_blank i then skip_forward (i + 1) else i
  in
  let start = skip_forward 0 in
  let rec skip_back i =
    if i > start && is_blank (i - 1) then skip_back (i - 1) else i
  in
  sub text start (skip_back (length text) - start)

(* ---- Case ---- *)

let uppercase_ascii text = map Char.uppercase_ascii text

let lowercase_ascii text = map Char.lowercase_ascii text

let capitalize_ascii text =
  if length text = 0 then text
  else
    Machine.of_char (Char.uppercase_ascii text.[0])
    ^ Machine.slice_text text 1 (length text - 1)

(* ---- Comparison ---- *)

let equal (a : string) b = a = b

let compare a b = Machine.compare_text a b
