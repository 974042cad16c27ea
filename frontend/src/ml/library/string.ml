(* A string is a text whose codes are bytes. Only one text is written at a time, so no function of
   the program's is called meanwhile. *)
external length : string -> int = "%text_length"
external get : string -> int -> char = "%string_get"
let make n c =
  if n < 0 then invalid_arg "Bytes.create";
  Machine.begin_text (); for _ = 1 to n do Machine.write_char c done; Machine.end_text ()
let init n f =
  if n < 0 then invalid_arg "Bytes.create";
  let characters = Array.init n f in
  Machine.begin_text (); Array.iter Machine.write_char characters; Machine.end_text ()
let sub text start n =
  if Machine.is_outside start n (length text) then invalid_arg "String.sub / Bytes.sub";
  Machine.begin_text (); for i = start to start + n - 1 do Machine.write_char text.[i] done; Machine.end_text ()
let concat separator texts =
  Machine.begin_text ();
  List.iteri (fun i text -> if i > 0 then print_string separator; print_string text) texts;
  Machine.end_text ()
let iter (f : char -> unit) text = for i = 0 to length text - 1 do f text.[i] done
let iteri (f : int -> char -> unit) text = for i = 0 to length text - 1 do f i text.[i] done
let map f text = init (length text) (fun i -> f text.[i])
let index_opt text c =
  let rec from i =
    if i = length text then None else if text.[i] = c then Some i else from (i + 1) in
  from 0
let index text c = match index_opt text c with Some i -> i | None -> raise Not_found
let contains text c = match index_opt text c with Some _ -> true | None -> false
let split_on_char separator text =
  let rec before i stop later =
    if i < 0 then sub text 0 stop :: later
    else if text.[i] = separator then before (i - 1) i (sub text (i + 1) (stop - i - 1) :: later)
    else before (i - 1) stop later
  in
  before (length text - 1) (length text) []
let trim text =
  let is_blank i = contains " \t\n\r\012" text.[i] in
  let rec first i = if i < length text && is_blank i then first (i + 1) else i in
  let start = first 0 in
  let rec stop i = if i > start && is_blank (i - 1) then stop (i - 1) else i in
  sub text start (stop (length text) - start)
let uppercase_ascii text = map Char.uppercase_ascii text
let lowercase_ascii text = map Char.lowercase_ascii text
let capitalize_ascii text =
  init (length text) (fun i -> if i = 0 then Char.uppercase_ascii text.[0] else text.[i])
let equal (a : string) b = a = b
let compare a b = Machine.compare_text a b
