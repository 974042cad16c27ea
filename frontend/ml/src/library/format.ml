(* Pretty-printing: text within boxes, whose breaks become new lines as needed.
   [Pretty] makes those choices. *)

type tag = string

type stag = String_tag of tag

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

type formatter = {
  engine : Pretty.t;
  mutable tag_functions : formatter_stag_functions;
  mutable marks_tags : bool;
  mutable prints_tags : bool;
  mutable open_tags : stag list;
} [@@abstract]

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

type geometry = { max_indent : int; margin : int }

(* ---- Boxes ---- *)

let pp_open_box (out : formatter) (indent : int) : unit =
  Pretty.open_box out.engine indent Structural

let pp_open_hbox (out : formatter) () : unit =
  Pretty.open_box out.engine 0 Horizontal

let pp_open_vbox (out : formatter) (indent : int) : unit =
  Pretty.open_box out.engine indent Vertical

let pp_open_hvbox (out : formatter) (indent : int) : unit =
  Pretty.open_box out.engine indent All_or_none

let pp_open_hovbox (out : formatter) (indent : int) : unit =
  Pretty.open_box out.engine indent Packing

let pp_close_box (out : formatter) () : unit = Pretty.close_box out.engine

(* ---- Text ---- *)

(* The text counts as if it had this length. *)
let pp_print_as (out : formatter) (length : int) (text : string) : unit =
  Pretty.add_shown out.engine length (Text text)

let pp_print_string (out : formatter) (text : string) : unit =
  pp_print_as out (String.length text) text

let pp_print_bytes (out : formatter) (text : bytes) : unit =
  pp_print_string out (Bytes.to_string text)

let pp_print_int (out : formatter) (n : int) : unit =
  pp_print_string out (string_of_int n)

let pp_print_float (out : formatter) (x : float) : unit =
  pp_print_string out (string_of_float x)

let pp_print_char (out : formatter) (character : char) : unit =
  pp_print_string out (String.make 1 character)

let pp_print_bool (out : formatter) (truth : bool) : unit =
  pp_print_string out (string_of_bool truth)

(* ---- Breaks ---- *)

let pp_print_custom_break (out : formatter) ~(fits : string * int * string)
    ~(breaks : string * int * string) : unit =
  let before, spaces, after = fits in
  let length = String.length before + spaces + String.length after in
  Pretty.add_break out.engine length (Break { fits; breaks })

(* So many spaces, or else a new line that is indented [offset] further. *)
let pp_print_break (out : formatter) (spaces : int) (offset : int) : unit =
  pp_print_custom_break out ~fits:("", spaces, "") ~breaks:("", offset, "")

let pp_print_space (out : formatter) () : unit = pp_print_break out 1 0

let pp_print_cut (out : formatter) () : unit = pp_print_break out 0 0

let pp_force_newline (out : formatter) () : unit =
  Pretty.add_shown out.engine 0 Newline

let pp_print_if_newline (out : formatter) () : unit =
  Pretty.add_shown out.engine 0 Only_after_newline

(* ---- Tables ---- *)

let pp_open_tbox (out : formatter) () : unit =
  out.engine.depth <- out.engine.depth + 1;
  Pretty.add_shown out.engine 0 Open_table

let pp_close_tbox (out : formatter) () : unit =
  if out.engine.depth > 1 && Pretty.is_shown out.engine then begin
    Pretty.add out.engine 0 Close_table;
    out.engine.depth <- out.engine.depth - 1
  end

let pp_set_tab (out : formatter) () : unit =
  Pretty.add_shown out.engine 0 Set_tab

let pp_print_tbreak (out : formatter) (spaces : int) (offset : int) : unit =
  Pretty.add_break out.engine spaces (Tab (spaces, offset))

let pp_print_tab (out : formatter) () : unit = pp_print_tbreak out 0 0

(* ---- Tags, which do nothing until they are switched on ---- *)

open struct
  let add_mark (out : formatter) (text : unit -> string) : unit =
    if out.marks_tags then
      Pretty.enqueue out.engine { token = Mark text; length = 0; size = 0 }
end

let pp_open_stag (out : formatter) (tag : stag) : unit =
  out.open_tags <- tag :: out.open_tags;
  if out.prints_tags then out.tag_functions.print_open_stag tag;
  add_mark out (fun () -> out.tag_functions.mark_open_stag tag)

let pp_close_stag (out : formatter) () : unit =
  match out.open_tags with
  | [] -> ()
  | tag :: outer ->
    out.open_tags <- outer;
    add_mark out (fun () -> out.tag_functions.mark_close_stag tag);
    if out.prints_tags then out.tag_functions.print_close_stag tag

let pp_open_tag (out : formatter) (tag : tag) : unit =
  pp_open_stag out (String_tag tag)

let pp_close_tag : formatter -> unit -> unit = pp_close_stag

let pp_set_print_tags (out : formatter) (is_on : bool) : unit =
  out.prints_tags <- is_on

let pp_set_mark_tags (out : formatter) (is_on : bool) : unit =
  out.marks_tags <- is_on

let pp_set_tags (out : formatter) (is_on : bool) : unit =
  pp_set_print_tags out is_on;
  pp_set_mark_tags out is_on

let pp_get_print_tags (out : formatter) () : bool = out.prints_tags

let pp_get_mark_tags (out : formatter) () : bool = out.marks_tags

let pp_set_formatter_stag_functions (out : formatter)
    (functions : formatter_stag_functions) : unit =
  out.tag_functions <- functions

let pp_get_formatter_stag_functions (out : formatter) ()
  : formatter_stag_functions =
  out.tag_functions

(* ---- Flushing, which closes all that is open ---- *)

open struct
  let drain (out : formatter) : unit =
    List.iter (fun _ -> pp_close_stag out ()) out.open_tags;
    Pretty.drain out.engine
end

let pp_print_flush (out : formatter) () : unit =
  drain out;
  out.engine.device.flush ()

let pp_print_newline (out : formatter) () : unit =
  drain out;
  out.engine.device.newline ();
  out.engine.device.flush ()

(* ---- Limits ---- *)

let pp_set_margin (out : formatter) (columns : int) : unit =
  Pretty.set_margin out.engine columns

let pp_get_margin (out : formatter) () : int = out.engine.margin

let pp_set_max_indent (out : formatter) (columns : int) : unit =
  Pretty.set_max_indent out.engine columns

let pp_get_max_indent (out : formatter) () : int = out.engine.max_indent

let check_geometry ({ max_indent; margin } : geometry) : bool =
  max_indent >= 2 && margin > max_indent

let pp_safe_set_geometry (out : formatter) ~(max_indent : int) ~(margin : int)
  : unit =
  if check_geometry { max_indent; margin } then begin
    pp_set_margin out margin;
    pp_set_max_indent out max_indent
  end

let pp_set_geometry (out : formatter) ~(max_indent : int) ~(margin : int)
  : unit =
  if max_indent < 2 then invalid_arg "Format.pp_set_geometry: max_indent < 2"
  else if margin <= max_indent then
    invalid_arg "Format.pp_set_geometry: margin <= max_indent"
  else pp_safe_set_geometry out ~max_indent ~margin

let pp_get_geometry (out : formatter) () : geometry =
  { max_indent = out.engine.max_indent; margin = out.engine.margin }

let pp_update_geometry (out : formatter) (change : geometry -> geometry) : unit =
  let { max_indent; margin } = change (pp_get_geometry out ()) in
  pp_set_margin out margin;
  pp_set_max_indent out max_indent

let pp_set_max_boxes (out : formatter) (count : int) : unit =
  if count > 1 then out.engine.max_boxes <- count

let pp_get_max_boxes (out : formatter) () : int = out.engine.max_boxes

let pp_over_max_boxes (out : formatter) () : bool =
  out.engine.depth = out.engine.max_boxes

let pp_set_ellipsis_text (out : formatter) (text : string) : unit =
  out.engine.ellipsis <- text

let pp_get_ellipsis_text (out : formatter) () : string = out.engine.ellipsis

(* ---- Where the output goes ---- *)

open struct
  let device_of (functions : formatter_out_functions) : Pretty.device =
    {
      write = functions.out_string;
      flush = functions.out_flush;
      newline = functions.out_newline;
      spaces = functions.out_spaces;
      indent = functions.out_indent;
    }

  let of_device (device : Pretty.device) : formatter =
    let tag_functions =
      {
        mark_open_stag = (fun (String_tag name) -> "<" ^ name ^ ">");
        mark_close_stag = (fun (String_tag name) -> "</" ^ name ^ ">");
        print_open_stag = ignore;
        print_close_stag = ignore;
      }
    in
    {
      engine = Pretty.create device;
      tag_functions;
      marks_tags = false;
      prints_tags = false;
      open_tags = [];
    }

  let flushed_at_exit (out : formatter) : formatter =
    let earlier = !Machine.phrase_action in
    Machine.phrase_action := (fun () -> earlier (); pp_print_flush out ());
    at_exit (pp_print_flush out);
    out
end

let pp_set_formatter_out_functions (out : formatter)
    (functions : formatter_out_functions) : unit =
  out.engine.device <- device_of functions

let pp_get_formatter_out_functions (out : formatter) ()
  : formatter_out_functions =
  let device = out.engine.device in
  {
    out_string = device.write;
    out_flush = device.flush;
    out_newline = device.newline;
    out_spaces = device.spaces;
    out_indent = device.indent;
  }

let pp_set_formatter_output_functions (out : formatter)
    (write : string -> int -> int -> unit) (flush : unit -> unit) : unit =
  out.engine.device <- Pretty.plain_device write flush

let pp_get_formatter_output_functions (out : formatter) ()
  : (string -> int -> int -> unit) * (unit -> unit) =
  (out.engine.device.write, out.engine.device.flush)

let pp_set_formatter_out_channel (out : formatter) (channel : out_channel)
  : unit =
  pp_set_formatter_output_functions out (output_substring channel) (fun () ->
      flush channel)

let formatter_of_out_functions (functions : formatter_out_functions)
  : formatter =
  of_device (device_of functions)

let make_formatter (write : string -> int -> int -> unit) (flush : unit -> unit)
  : formatter =
  of_device (Pretty.plain_device write flush)

let formatter_of_out_channel (channel : out_channel) : formatter =
  make_formatter (output_substring channel) (fun () -> flush channel)

let formatter_of_buffer (buffer : Buffer.t) : formatter =
  make_formatter (Buffer.add_substring buffer) ignore

let std_formatter : formatter =
  flushed_at_exit (formatter_of_out_channel stdout)

let err_formatter : formatter =
  flushed_at_exit (formatter_of_out_channel stderr)

let stdbuf : Buffer.t = Buffer.create 512

let str_formatter : formatter = formatter_of_buffer stdbuf

let flush_str_formatter () : string =
  drain str_formatter;
  let text = Buffer.contents stdbuf in
  Buffer.reset stdbuf;
  text

(* ---- Printers of data ---- *)

let pp_print_iter ?(pp_sep : formatter -> unit -> unit = pp_print_cut)
    (iter : ('a -> unit) -> 'b -> unit) (print : formatter -> 'a -> unit)
    (out : formatter) (items : 'b) : unit =
  let is_first = ref true in
  let print_next item =
    if !is_first then is_first := false else pp_sep out ();
    print out item
  in
  iter print_next items

let pp_print_list ?(pp_sep : (formatter -> unit -> unit) option)
    (print : formatter -> 'a -> unit) (out : formatter) (items : 'a list)
  : unit =
  pp_print_iter ?pp_sep List.iter print out items

let pp_print_array ?(pp_sep : (formatter -> unit -> unit) option)
    (print : formatter -> 'a -> unit) (out : formatter) (items : 'a array)
  : unit =
  pp_print_iter ?pp_sep Array.iter print out items

let pp_print_seq ?(pp_sep : (formatter -> unit -> unit) option)
    (print : formatter -> 'a -> unit) (out : formatter) (items : 'a Seq.t)
  : unit =
  pp_print_iter ?pp_sep Seq.iter print out items

(* Each space is a break, and each newline a forced one. *)
let pp_print_text (out : formatter) (text : string) : unit =
  let print_line out line =
    pp_print_list ~pp_sep:pp_print_space pp_print_string out
      (String.split_on_char ' ' line)
  in
  pp_print_list ~pp_sep:pp_force_newline print_line out
    (String.split_on_char '\n' text)

let pp_print_nothing (_ : formatter) () : unit = ()

let pp_print_option ?(none : formatter -> unit -> unit = pp_print_nothing)
    (print : formatter -> 'a -> unit) (out : formatter) : 'a option -> unit =
  function
  | None -> none out ()
  | Some value -> print out value

let pp_print_result ~(ok : formatter -> 'a -> unit)
    ~(error : formatter -> 'e -> unit) (out : formatter)
  : ('a, 'e) result -> unit = function
  | Ok value -> ok out value
  | Error reason -> error out reason

let pp_print_either ~(left : formatter -> 'a -> unit)
    ~(right : formatter -> 'b -> unit) (out : formatter)
  : ('a, 'b) Either.t -> unit = function
  | Left value -> left out value
  | Right value -> right out value

(* ---- Formats ---- *)

open struct
  type 'channel pieces = ('channel, unit) Formatting.piece list

  (* If the pieces start with <, the text up to the next >, and the pieces after
     that. The text may come from conversions, as in "@[<hov %d>". *)
  let bracketed (pieces : 'c pieces) : string * 'c pieces =
    let rec gather so_far : 'c pieces -> string * 'c pieces = function
      | Literal text :: rest when String.contains text '>' ->
        let stop = String.index text '>' in
        ( Numerals.after (so_far ^ String.sub text 0 stop) 1,
          Literal (Numerals.after text (stop + 1)) :: rest )
      | (Literal text | Data text) :: rest -> gather (so_far ^ text) rest
      | _ -> ("", pieces)
    in
    match pieces with
    | Literal text :: _ when String.starts_with ~prefix:"<" text ->
      gather "" pieces
    | _ -> ("", pieces)

  let numbers (text : string) : int option list =
    String.split_on_char ' ' text
    |> List.filter (fun word -> word <> "")
    |> List.map int_of_string_opt

  (* A description is a kind of box and an indentation, such as "hov 2". *)
  let open_described (out : formatter) (description : string) : unit =
    let text = String.trim description in
    let rec skip_letters i =
      if i < String.length text && text.[i] >= 'a' then skip_letters (i + 1)
      else i
    in
    let length = skip_letters 0 in
    let invalid () =
      failwith ("invalid box description " ^ Numerals.quoted false description)
    in
    let indent =
      match numbers (Numerals.after text length) with
      | [] -> 0
      | [Some indent] -> indent
      | _ -> invalid ()
    in
    Pretty.open_box out.engine indent
      (match String.sub text 0 length with
       | "" | "b" -> Structural
       | "h" -> Horizontal
       | "v" -> Vertical
       | "hv" -> All_or_none
       | "hov" -> Packing
       | _ -> invalid ())

  (* The first stretch of text before any @, and what is left. *)
  let rec next_text : 'c pieces -> string * 'c pieces = function
    | Literal "" :: rest -> next_text rest
    | Literal text :: rest when String.contains text '@' ->
      let stop = String.index text '@' in
      (String.sub text 0 stop, Literal (Numerals.after text stop) :: rest)
    | (Literal text | Data text) :: rest -> (text, rest)
    | others -> ("", others)

  (* Does what @ and this character ask for. Gives the pieces that are left. *)
  let obey (out : formatter) (directive : char) (rest : 'c pieces) : 'c pieces =
    let simply action =
      action out ();
      rest
    in
    match directive with
    | ' ' -> simply pp_print_space
    | ',' -> simply pp_print_cut
    | '.' -> simply pp_print_newline
    | '?' -> simply pp_print_flush
    | '\n' -> simply pp_force_newline
    | ']' -> simply pp_close_box
    | '}' -> simply pp_close_stag
    | '@' -> Data "@" :: rest
    | '[' | '{' ->
      let description, rest = bracketed rest in
      if directive = '[' then open_described out description
      else pp_open_tag out description;
      rest
    | ';' ->
      let description, after = bracketed rest in
      (match numbers description with
       | [Some spaces] ->
         pp_print_break out spaces 0;
         after
       | [Some spaces; Some offset] ->
         pp_print_break out spaces offset;
         after
       | _ -> simply pp_print_space)
    | other ->
      (match (other, rest) with
       | '<', Literal text :: later ->
         let description, after = bracketed (Literal ("<" ^ text) :: later) in
         (match numbers description with
          | [Some length] ->
            let text, after = next_text after in
            pp_print_as out length text;
            after
          | _ -> Data "@<" :: rest)
       | _ -> Data ("@" ^ String.make 1 other) :: rest)

  let rec print_pieces (out : formatter) (pieces : formatter pieces) : unit =
    match pieces with
    | [] -> ()
    | Literal "" :: rest -> print_pieces out rest
    | Literal "@" :: (Data "%" :: _ as rest) -> print_pieces out rest
    | Literal "@" :: rest -> print_pieces out (Data "@" :: rest)
    | Literal text :: rest when text.[0] = '@' ->
      print_pieces out
        (obey out text.[1] (Literal (Numerals.after text 2) :: rest))
    | (Literal _ | Data _) :: _ ->
      let text, rest = next_text pieces in
      pp_print_string out text;
      print_pieces out rest
    | Action action :: rest ->
      action out;
      print_pieces out rest
    | Flush :: rest ->
      pp_print_flush out ();
      print_pieces out rest

  let text_of (pieces : formatter pieces) : string =
    let buffer = Buffer.create 64 in
    let out = formatter_of_buffer buffer in
    print_pieces out pieces;
    drain out;
    Buffer.contents buffer
end

let kdprintf (continue : (formatter -> unit) -> 'a)
    (format : ('b, formatter, unit, 'a) format4) : 'b =
  Formatting.gather format (fun pieces ->
      continue (fun out -> print_pieces out pieces))

let kfprintf (continue : formatter -> 'a) (out : formatter)
    (format : ('b, formatter, unit, 'a) format4) : 'b =
  Formatting.gather format (fun pieces ->
      print_pieces out pieces;
      continue out)

let ikfprintf (continue : formatter -> 'a) (out : formatter)
    (format : ('b, formatter, unit, 'a) format4) : 'b =
  Printf.ikfprintf continue out format

let kasprintf (continue : string -> 'a)
    (format : ('b, formatter, unit, 'a) format4) : 'b =
  Formatting.gather format (fun pieces -> continue (text_of pieces))

(* Here the functions of %a and %t give strings. *)
let ksprintf (continue : string -> 'a) (format : ('b, unit, string, 'a) format4)
  : 'b =
  let for_formatter
    : (unit, string) Formatting.piece -> (formatter, unit) Formatting.piece =
    function
    | Literal text -> Literal text
    | Data text -> Data text
    | Action action -> Data (action ())
    | Flush -> Flush
  in
  Formatting.gather format (fun pieces ->
      continue (text_of (List.map for_formatter pieces)))

let kprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b = ksprintf

let fprintf (out : formatter) (format : ('a, formatter, unit) format) : 'a =
  kfprintf ignore out format

let ifprintf (out : formatter) (format : ('a, formatter, unit) format) : 'a =
  ikfprintf ignore out format

let printf (format : ('a, formatter, unit) format) : 'a =
  fprintf std_formatter format

let eprintf (format : ('a, formatter, unit) format) : 'a =
  fprintf err_formatter format

let bprintf (buffer : Buffer.t) (format : ('a, formatter, unit) format) : 'a =
  kfprintf drain (formatter_of_buffer buffer) format

let sprintf (format : ('a, unit, string) format) : 'a = ksprintf Fun.id format

let asprintf (format : ('a, formatter, unit, string) format4) : 'a =
  kasprintf Fun.id format

let dprintf (format : ('a, formatter, unit, formatter -> unit) format4) : 'a =
  kdprintf Fun.id format

(* ---- The same on [std_formatter] ---- *)

let open_box (indent : int) : unit = pp_open_box std_formatter indent

let open_hbox () : unit = pp_open_hbox std_formatter ()

let open_vbox (indent : int) : unit = pp_open_vbox std_formatter indent

let open_hvbox (indent : int) : unit = pp_open_hvbox std_formatter indent

let open_hovbox (indent : int) : unit = pp_open_hovbox std_formatter indent

let close_box () : unit = pp_close_box std_formatter ()

let print_string (text : string) : unit = pp_print_string std_formatter text

let print_bytes (text : bytes) : unit = pp_print_bytes std_formatter text

let print_as (length : int) (text : string) : unit =
  pp_print_as std_formatter length text

let print_int (n : int) : unit = pp_print_int std_formatter n

let print_float (x : float) : unit = pp_print_float std_formatter x

let print_char (character : char) : unit = pp_print_char std_formatter character

let print_bool (truth : bool) : unit = pp_print_bool std_formatter truth

let print_space () : unit = pp_print_space std_formatter ()

let print_cut () : unit = pp_print_cut std_formatter ()

let print_break (spaces : int) (offset : int) : unit =
  pp_print_break std_formatter spaces offset

let force_newline () : unit = pp_force_newline std_formatter ()

let print_if_newline () : unit = pp_print_if_newline std_formatter ()

let print_flush () : unit = pp_print_flush std_formatter ()

let print_newline () : unit = pp_print_newline std_formatter ()

let open_tbox () : unit = pp_open_tbox std_formatter ()

let close_tbox () : unit = pp_close_tbox std_formatter ()

let set_tab () : unit = pp_set_tab std_formatter ()

let print_tab () : unit = pp_print_tab std_formatter ()

let print_tbreak (spaces : int) (offset : int) : unit =
  pp_print_tbreak std_formatter spaces offset

let set_margin (columns : int) : unit = pp_set_margin std_formatter columns

let get_margin () : int = pp_get_margin std_formatter ()

let set_max_indent (columns : int) : unit =
  pp_set_max_indent std_formatter columns

let get_max_indent () : int = pp_get_max_indent std_formatter ()

let get_geometry () : geometry = pp_get_geometry std_formatter ()

let update_geometry (change : geometry -> geometry) : unit =
  pp_update_geometry std_formatter change

let set_max_boxes (count : int) : unit = pp_set_max_boxes std_formatter count

let get_max_boxes () : int = pp_get_max_boxes std_formatter ()

let over_max_boxes () : bool = pp_over_max_boxes std_formatter ()

let set_ellipsis_text (text : string) : unit =
  pp_set_ellipsis_text std_formatter text

let get_ellipsis_text () : string = pp_get_ellipsis_text std_formatter ()

let open_stag (tag : stag) : unit = pp_open_stag std_formatter tag

let close_stag () : unit = pp_close_stag std_formatter ()

let open_tag (tag : tag) : unit = pp_open_tag std_formatter tag

let close_tag () : unit = pp_close_tag std_formatter ()

let set_tags (is_on : bool) : unit = pp_set_tags std_formatter is_on

let set_print_tags (is_on : bool) : unit = pp_set_print_tags std_formatter is_on

let set_mark_tags (is_on : bool) : unit = pp_set_mark_tags std_formatter is_on

let get_print_tags () : bool = pp_get_print_tags std_formatter ()

let get_mark_tags () : bool = pp_get_mark_tags std_formatter ()

let set_formatter_stag_functions (functions : formatter_stag_functions) : unit =
  pp_set_formatter_stag_functions std_formatter functions

let get_formatter_stag_functions () : formatter_stag_functions =
  pp_get_formatter_stag_functions std_formatter ()

let set_formatter_out_channel (channel : out_channel) : unit =
  pp_set_formatter_out_channel std_formatter channel

let set_formatter_out_functions (functions : formatter_out_functions) : unit =
  pp_set_formatter_out_functions std_formatter functions

let get_formatter_out_functions () : formatter_out_functions =
  pp_get_formatter_out_functions std_formatter ()

let set_geometry ~(max_indent : int) ~(margin : int) : unit =
  pp_set_geometry std_formatter ~max_indent ~margin

let safe_set_geometry ~(max_indent : int) ~(margin : int) : unit =
  pp_safe_set_geometry std_formatter ~max_indent ~margin

let set_formatter_output_functions (write : string -> int -> int -> unit)
    (flush : unit -> unit) : unit =
  pp_set_formatter_output_functions std_formatter write flush

let get_formatter_output_functions ()
  : (string -> int -> int -> unit) * (unit -> unit) =
  pp_get_formatter_output_functions std_formatter ()
