(* The engine behind Scanf: a source of characters, and the tokens that the
   conversions read from it. *)

(* Scanf raises its own exception in the place of this one. *)
exception Mismatch of string

type t = {
  name : string;
  read : unit -> char; (* it raises [End_of_file] *)
  close : unit -> unit;
  mutable ahead : char option; (* what has been read, but not yet taken *)
  mutable characters : int; (* how many have been taken *)
  mutable lines : int;
  mutable tokens : int;
  token : Buffer.t;
  mutable allowance : int; (* how many more characters the token may take *)
}

let create (name : string) (read : unit -> char) (close : unit -> unit) : t =
  let token = Buffer.create 16 in
  {
    name;
    read;
    close;
    ahead = None;
    characters = 0;
    lines = 0;
    tokens = 0;
    token;
    allowance = 0;
  }

(* ---- Characters ---- *)

let peek (it : t) : char option =
  if it.ahead = None then
    it.ahead <- (try Some (it.read ()) with End_of_file -> None);
  it.ahead

let required (it : t) : char =
  match peek it with
  | Some character -> character
  | None -> raise End_of_file

let skip (it : t) : unit =
  if required it = '\n' then it.lines <- it.lines + 1;
  it.ahead <- None;
  it.characters <- it.characters + 1;
  it.allowance <- it.allowance - 1

let is_blank (character : char) : bool = String.contains " \t\n\r" character

let shown (character : char) : string =
  Numerals.between '\'' false (String.make 1 character)

(* A space in a format stands for any amount of white space, and a newline may
   follow a carriage return. *)
let rec expect (it : t) (wanted : char) : unit =
  if wanted = ' ' then
    while Option.fold ~none:false ~some:is_blank (peek it) do
      skip it
    done
  else
    match required it with
    | found when found = wanted -> skip it
    | '\r' when wanted = '\n' ->
      skip it;
      expect it wanted
    | found ->
      raise (Mismatch ("looking for " ^ shown wanted ^ ", found " ^ shown found))

(* ---- Tokens ---- *)

(* Adds the next character to the token if it is such, and tells whether. *)
let accept (it : t) (is_wanted : char -> bool) : bool =
  match if it.allowance > 0 then peek it else None with
  | Some character when is_wanted character ->
    Buffer.add_char it.token character;
    skip it;
    true
  | _ -> false

let accept_one_of (it : t) (characters : string) : bool =
  accept it (String.contains characters)

let accept_all (it : t) (is_wanted : char -> bool) : unit =
  while accept it is_wanted do
    ()
  done

(* What [scan] accepts, which is at most [width] characters. *)
let token (it : t) (width : int) (scan : unit -> unit) : string =
  Buffer.clear it.token;
  it.allowance <- width;
  scan ();
  it.tokens <- it.tokens + 1;
  Buffer.contents it.token

let is_digit (base : int) (character : char) : bool =
  Numerals.digit_value character < base

let more_digits (it : t) (base : int) : unit =
  accept_all it (fun character -> is_digit base character || character = '_')

let digits (it : t) (base : int) : unit =
  let first = required it in
  if not (accept it (is_digit base)) then begin
    let kind =
      match base with
      | 8 -> "valid octal"
      | 16 -> "valid hexadecimal"
      | _ -> "decimal"
    in
    raise (Mismatch ("character " ^ shown first ^ " is not a " ^ kind ^ " digit"))
  end;
  more_digits it base

(* An integer for the conversion [letter], as [int_of_string] reads it. *)
let integer (it : t) (width : int) (letter : char) : string =
  let unsigned prefix base = prefix ^ token it width (fun () -> digits it base) in
  match letter with
  | 'x' | 'X' -> unsigned "0x" 16
  | 'o' -> unsigned "0o" 8
  | 'u' -> unsigned "0u" 10
  | _ ->
    token it width (fun () ->
        ignore (accept_one_of it "+-");
        if not (letter = 'i' && accept_one_of it "0") then digits it 10
        else if accept_one_of it "xX" then digits it 16
        else if accept_one_of it "o" then digits it 8
        else if accept_one_of it "b" then digits it 2
        else more_digits it 10)

(* It has at most [places] digits after its point. *)
let float (it : t) (width : int) (places : int) (may_be_hexadecimal : bool)
  : string =
  token it width (fun () ->
      ignore (required it);
      ignore (accept_one_of it "+-");
      if may_be_hexadecimal && accept_one_of it "nNiI" then
        accept_all it (String.contains "aAnNfFiItTyY")
      else
        let is_hexadecimal =
          may_be_hexadecimal && accept_one_of it "0" && accept_one_of it "xX"
        in
        let base = if is_hexadecimal then 16 else 10 in
        more_digits it base;
        if accept_one_of it "." then begin
          let withheld = max 0 (it.allowance - places) in
          it.allowance <- it.allowance - withheld;
          more_digits it base;
          it.allowance <- it.allowance + withheld
        end;
        if accept_one_of it (if is_hexadecimal then "pP" else "eE") then begin
          ignore (accept_one_of it "+-");
          digits it 10
        end)

let boolean (it : t) : bool =
  let first = required it in
  if first <> 't' && first <> 'f' then
    raise
      (Mismatch ("the character " ^ shown first ^ " cannot start a boolean"));
  let scan () = accept_all it (fun character -> not (is_blank character)) in
  match token it (if first = 't' then 4 else 5) scan with
  | "true" -> true
  | "false" -> false
  | other -> raise (Mismatch ("invalid boolean '" ^ other ^ "'"))

(* ---- Literals in OCaml's notation ---- *)

let take (it : t) : char =
  let character = required it in
  skip it;
  character

(* The character that an escape stands for. Its backslash has been taken. *)
let escaped (it : t) : char =
  let illegal text = raise (Mismatch ("illegal escape character " ^ text)) in
  let code prefix count =
    let text = prefix ^ String.init count (fun _ -> take it) in
    match int_of_string_opt text with
    | Some code when code >= 0 && code < 256 -> Char.chr code
    | _ -> illegal text
  in
  match take it with
  | 'n' -> '\n'
  | 't' -> '\t'
  | 'r' -> '\r'
  | 'b' -> '\b'
  | ('\\' | '\'' | '"' | ' ') as itself -> itself
  | 'x' -> code "0x" 2
  | '0' .. '9' as first -> code (String.make 1 first) 2
  | other -> illegal (shown other)

let quoted_char (it : t) : char =
  expect it '\'';
  let character =
    match take it with
    | '\\' -> escaped it
    | plain -> plain
  in
  expect it '\'';
  character

let quoted_string (it : t) : string =
  let rec scan_rest () =
    match take it with
    | '"' -> ()
    | '\\' when required it = '\n' || required it = '\r' ->
      expect it '\n';
      while peek it = Some ' ' do
        skip it
      done;
      scan_rest ()
    | character ->
      Buffer.add_char it.token (if character = '\\' then escaped it else character);
      scan_rest ()
  in
  expect it '"';
  token it max_int scan_rest
