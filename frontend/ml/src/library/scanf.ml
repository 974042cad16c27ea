(* Formatted input. A format is read from left to right, and the values of its
   conversions become the arguments of a function. *)

module Scanning = struct
  type in_channel = Source of Scanner.t [@@abstract]

  type scanbuf = in_channel

  type file_name = string

  let from_function (read : unit -> char) : in_channel =
    Source (Scanner.create "unnamed function" read ignore)

  let from_string (text : string) : in_channel =
    let position = ref 0 in
    let read () =
      if !position = String.length text then raise End_of_file;
      incr position;
      text.[!position - 1]
    in
    Source (Scanner.create "unnamed character string" read ignore)

  open struct
    let of_channel (name : string) (channel : Stdlib.in_channel) : in_channel =
      Source
        (Scanner.create name
           (fun () -> input_char channel)
           (fun () -> close_in channel))

    (* A channel keeps its source, which may have read a character ahead. *)
    let known : (Stdlib.in_channel * in_channel) list ref = ref []
  end

  let from_channel (channel : Stdlib.in_channel) : in_channel =
    match List.assq_opt channel !known with
    | Some source -> source
    | None ->
      let source = of_channel "unnamed Stdlib input channel" channel in
      known := (channel, source) :: !known;
      source

  let stdin : in_channel = from_channel stdin

  let stdib : in_channel = stdin

  let open_in (path : file_name) : in_channel = of_channel path (open_in path)

  let open_in_bin : file_name -> in_channel = open_in

  let from_file : file_name -> in_channel = open_in

  let from_file_bin : string -> in_channel = open_in

  let close_in (Source source : in_channel) : unit = source.close ()

  let end_of_input (Source source : in_channel) : bool =
    Scanner.peek source = None

  let beginning_of_input (Source source : in_channel) : bool =
    source.characters = 0

  let name_of_input (Source source : in_channel) : string = source.name
end

type ('a, 'b, 'c, 'd) scanner =
  ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

exception Scan_failure of string

open struct
  (* What a format asks for next. *)
  type step =
    | Expect of char
    | At_end
    | Convert of Formatting.conversion
    (* %s and %[…]: the longest run of such characters. One more may have to
       follow it, which the format gives after an @. *)
    | Run of Formatting.conversion * (char -> bool) * char option

  (* The set whose [ is just before [start], and the index after its ]. *)
  let read_set (format : string) (start : int) : (char -> bool) * int =
    let is_negated = format.[start] = '^' in
    let first = if is_negated then start + 1 else start in
    let stop = String.index_from format (first + 1) ']' in
    let rec has_from i character =
      if i + 2 < stop && format.[i + 1] = '-' then
        (character >= format.[i] && character <= format.[i + 2])
        || has_from (i + 3) character
      else i < stop && (character = format.[i] || has_from (i + 1) character)
    in
    ((fun character -> has_from first character <> is_negated), stop + 1)

  let rec steps_from (i : int) (format : string) : step list =
    let has_at i = i + 1 < String.length format && format.[i] = '@' in
    let stopper i =
      if not (has_at i) then (None, i)
      else if format.[i + 1] <> '%' then (Some format.[i + 1], i + 2)
      else if String.contains "%@" format.[i + 2] then (Some format.[i + 2], i + 3)
      else (None, i)
    in
    if i = String.length format then []
    else if has_at i && format.[i + 1] = '@' then
      Expect '@' :: steps_from (i + 2) format
    else if format.[i] <> '%' then Expect format.[i] :: steps_from (i + 1) format
    else
      let conversion = Formatting.read_conversion format (i + 1) in
      match conversion.letter with
      | ',' -> steps_from conversion.next format
      | '!' -> At_end :: steps_from conversion.next format
      | ('%' | '@') as sign -> Expect sign :: steps_from conversion.next format
      | 's' ->
        let stop, next = stopper conversion.next in
        let is_part character =
          if stop = None then not (Scanner.is_blank character)
          else Some character <> stop
        in
        Run (conversion, is_part, stop) :: steps_from next format
      | '[' ->
        let is_member, after_set = read_set format conversion.next in
        let stop, next = stopper after_set in
        let is_part character = is_member character && Some character <> stop in
        Run (conversion, is_part, stop) :: steps_from next format
      | _ -> Convert conversion :: steps_from conversion.next format

  let limit : Formatting.size -> int = function
    | Unstated -> max_int
    | Stated size -> size
    | Starred -> invalid_arg "scanf: bad conversion \"%*\""

  (* The value has the type that the checker has given the conversion. *)
  let convert (source : Scanner.t) (conversion : Formatting.conversion) : 'a =
    let width = limit conversion.width in
    match conversion.letter with
    | 'c' when Formatting.has_flag '0' conversion ->
      Machine.cast (Scanner.required source)
    | 'c' -> Machine.cast (Scanner.take source)
    | 'C' -> Machine.cast (Scanner.quoted_char source)
    | 'S' -> Machine.cast (Scanner.quoted_string source)
    | 'b' | 'B' -> Machine.cast (Scanner.boolean source)
    | 'n' -> Machine.cast source.characters
    | 'l' -> Machine.cast source.lines
    | 'N' | 'L' -> Machine.cast source.tokens
    | ('f' | 'e' | 'E' | 'g' | 'G' | 'F' | 'h' | 'H') as letter ->
      Scanner.float source width (limit conversion.precision)
        (String.contains "FhH" letter)
      |> float_of_string |> Machine.cast
    | ('a' | 't') as letter ->
      invalid_arg ("scanf: bad conversion \"%" ^ String.make 1 letter ^ "\"")
    | letter ->
      let text = Scanner.integer source width letter in
      (match conversion.kind with
       | 'l' -> Machine.cast (Int32.of_string text)
       | 'L' -> Machine.cast (Int64.of_string text)
       | _ -> Machine.cast (int_of_string text))

  (* The values of the steps. [readers] has a function for each %r. *)
  let rec scan (Source source as channel : Scanning.in_channel)
      (readers : (Scanning.in_channel -> 'a) list) (steps : step list)
    : 'a list =
    let keep conversion value readers rest =
      if Formatting.has_flag '_' conversion then scan channel readers rest
      else value :: scan channel readers rest
    in
    match (steps, readers) with
    | [], _ -> []
    | Expect character :: rest, _ ->
      Scanner.expect source character;
      scan channel readers rest
    | At_end :: rest, _ ->
      if Scanner.peek source <> None then
        raise (Scanner.Mismatch "end of input not found");
      scan channel readers rest
    | Convert ({ letter = 'r'; _ } as conversion) :: rest, read :: others ->
      keep conversion (read channel) others rest
    | Convert conversion :: rest, _ ->
      keep conversion (convert source conversion) readers rest
    | Run (conversion, is_part, stop) :: rest, _ ->
      let text =
        Scanner.token source (limit conversion.width) (fun () ->
            Scanner.accept_all source is_part)
      in
      if stop <> None && Scanner.peek source = stop then Scanner.skip source;
      keep conversion (Machine.cast text) readers rest

  let bad_input (Source source : Scanning.in_channel) (why : string) : exn =
    let place = string_of_int source.characters in
    Scan_failure ("scanf: bad input at char number " ^ place ^ ": " ^ why)

  (* Takes the readers and then the function [f]. Gives [succeed] of what [f]
     makes of the values, or [fail] of why there are none. *)
  let run (channel : Scanning.in_channel) (format : 'format)
      (succeed : 'a -> 'b) (fail : exn -> 'b) : 'readers =
    let steps = steps_from 0 (Machine.cast format) in
    let finish readers f =
      match scan channel readers steps with
      | values ->
        let apply f value = (Machine.cast f : _ -> _) value in
        succeed (List.fold_left apply f values)
      | exception Scanner.Mismatch why ->
        fail (bad_input channel why)
      | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) ->
        fail failure
    in
    let rec take_readers earlier = function
      | [] -> Machine.cast (finish (List.rev earlier))
      | Convert { letter = 'r'; _ } :: rest ->
        Machine.cast (fun reader -> take_readers (reader :: earlier) rest)
      | _ :: rest -> take_readers earlier rest
    in
    take_readers [] steps
end

let kscanf (channel : Scanning.in_channel)
    (fail : Scanning.in_channel -> exn -> 'd) : ('a, 'b, 'c, 'd) scanner =
  fun format -> run channel format Fun.id (fail channel)

let ksscanf (text : string) (fail : Scanning.in_channel -> exn -> 'd)
  : ('a, 'b, 'c, 'd) scanner =
  kscanf (Scanning.from_string text) fail

let kfscanf (channel : in_channel) (fail : Scanning.in_channel -> exn -> 'd)
  : ('a, 'b, 'c, 'd) scanner =
  kscanf (Scanning.from_channel channel) fail

(* A number that is out of range is bad input like any other. *)
let bscanf (channel : Scanning.in_channel) : ('a, 'b, 'c, 'd) scanner =
  kscanf channel (fun _ -> function
      | Failure why -> raise (bad_input channel why)
      | other -> raise other)

let sscanf (text : string) : ('a, 'b, 'c, 'd) scanner =
  bscanf (Scanning.from_string text)

let fscanf (channel : in_channel) : ('a, 'b, 'c, 'd) scanner =
  bscanf (Scanning.from_channel channel)

let scanf : ('a, 'b, 'c, 'd) scanner = fun format -> bscanf Scanning.stdin format

(* ---- Those that give [None] for bad input ---- *)

type ('a, 'b, 'c, 'd) scanner_opt =
  ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

let bscanf_opt (channel : Scanning.in_channel) : ('a, 'b, 'c, 'd) scanner_opt =
  fun format -> run channel format Option.some (fun _ -> None)

let sscanf_opt (text : string) : ('a, 'b, 'c, 'd) scanner_opt =
  bscanf_opt (Scanning.from_string text)

let scanf_opt : ('a, 'b, 'c, 'd) scanner_opt =
  fun format -> bscanf_opt Scanning.stdin format

(* The string that [String.escaped] would turn into this one. *)
let unescaped (text : string) : string =
  sscanf ("\"" ^ text ^ "\"") "%S%!" Fun.id
