(* The engine behind Format (Oppen, "Prettyprinting").

   Whether a break becomes a new line depends on how much follows it. So tokens
   wait in a queue until their size is known, or is sure to exceed the room that
   is left on the line. *)

type box =
  | Horizontal
  | Vertical
  | All_or_none (* every break is a new line, unless all fit on one *)
  | Packing (* a break is a new line only if what follows would not fit *)
  | Structural (* the same, and also where that reduces the indentation *)

(* The text before a break, a number of spaces, and the text after it. *)
type spacing = string * int * string

type token =
  | Text of string
  | Break of { fits : spacing; breaks : spacing }
  | Open of int * box (* the indentation within it *)
  | Close
  | Newline
  | Only_after_newline
  | Mark of (unit -> string) (* a text that takes up no room *)
  | Open_table
  | Close_table
  | Set_tab
  | Tab of int * int

type waiting = {
  token : token;
  length : int; (* of the token alone *)
  (* Of a whole box, or from a break to the next. Until that is known it is the
     negative of how much had entered the queue before. *)
  mutable size : int;
}

type device = {
  write : string -> int -> int -> unit;
  flush : unit -> unit;
  newline : unit -> unit;
  spaces : int -> unit;
  indent : int -> unit;
}

type t = {
  mutable device : device;
  mutable margin : int;
  mutable max_indent : int;
  mutable least_room : int; (* what [max_indent] is to leave of a line *)
  mutable max_boxes : int;
  mutable ellipsis : string;
  (* What has come, but has not been printed. *)
  queue : waiting Queue.t;
  mutable entered : int; (* the total length of all that has entered it *)
  mutable left : int; (* and of all that has left it *)
  mutable unsized : (int * waiting) list; (* each with [entered] after it *)
  mutable depth : int;
  (* What has been printed. *)
  mutable boxes : (box * int) list; (* each with the room at its left edge *)
  mutable tables : int list ref list;
  mutable room : int;
  mutable indentation : int;
  mutable is_line_empty : bool;
}

let unlimited : int = 1_000_000_010

(* ---- Printing a token ---- *)

let write (it : t) (text : string) : unit =
  it.device.write text 0 (String.length text)

let print_text (it : t) (size : int) (text : string) : unit =
  it.room <- it.room - size;
  write it text;
  it.is_line_empty <- false

let print_any (it : t) (text : string) : unit =
  if text <> "" then print_text it (String.length text) text

let new_line (it : t) ((before, offset, after) : spacing) (width : int) : unit =
  print_any it before;
  it.device.newline ();
  it.is_line_empty <- true;
  it.indentation <- min it.max_indent (it.margin - width + offset);
  it.room <- it.margin - it.indentation;
  it.device.indent it.indentation;
  print_any it after

let same_line (it : t) ((before, spaces, after) : spacing) : unit =
  print_any it before;
  it.room <- it.room - spaces;
  it.device.spaces spaces;
  print_any it after

(* A box that would start too far to the right starts on a new line. One that
   fits on its line needs no other. *)
let print_open (it : t) (size : int) (indent : int) (box : box) : unit =
  if it.margin - it.room > it.max_indent then begin
    match it.boxes with
    | [] -> it.device.newline ()
    | (outer, width) :: _ ->
      if width > it.room && outer <> Horizontal then
        new_line it ("", 0, "") width
  end;
  let box = if box = Vertical || size > it.room then box else Horizontal in
  it.boxes <- (box, it.room - indent) :: it.boxes

let print_break (it : t) (size : int) (fits : spacing) (breaks : spacing)
  : unit =
  match it.boxes with
  | [] -> ()
  | (box, width) :: _ ->
    let before, offset, _ = breaks in
    let overflows = size + String.length before > it.room in
    let is_broken =
      match box with
      | Horizontal -> false
      | Vertical | All_or_none -> true
      | Packing -> overflows
      | Structural ->
        (not it.is_line_empty)
        && (overflows || it.indentation > it.margin - width + offset)
    in
    if is_broken then new_line it breaks width else same_line it fits

(* Moves to the next tab, or if there is none, to the first on a new line. *)
let print_tab (it : t) (tabs : int list) (spaces : int) (offset : int) : unit =
  let column = it.margin - it.room in
  match (List.find_opt (fun tab -> tab >= column) tabs, tabs) with
  | Some tab, _ -> same_line it ("", tab - column + spaces, "")
  | None, [] -> same_line it ("", spaces, "")
  | None, first :: _ -> new_line it ("", first + offset, "") it.margin

let skip_next (it : t) : unit =
  match Queue.take_opt it.queue with
  | None -> ()
  | Some { size; length; _ } ->
    it.left <- it.left - length;
    it.room <- it.room + size

let print (it : t) (size : int) (token : token) : unit =
  match (token, it.boxes, it.tables) with
  | Text text, _, _ -> print_text it size text
  | Break { fits; breaks }, _, _ -> print_break it size fits breaks
  | Open (indent, box), _, _ -> print_open it size indent box
  | Close, _ :: outer, _ -> it.boxes <- outer
  | Newline, [], _ -> it.device.newline ()
  | Newline, (_, width) :: _, _ -> new_line it ("", 0, "") width
  | Only_after_newline, _, _ ->
    if it.indentation <> it.margin - it.room then skip_next it
  | Mark text, _, _ -> write it (text ())
  | Open_table, _, tables -> it.tables <- ref [] :: tables
  | Close_table, _, _ :: outer -> it.tables <- outer
  | Set_tab, _, tabs :: _ -> tabs := List.merge compare !tabs [it.margin - it.room]
  | Tab (spaces, offset), _, tabs :: _ -> print_tab it !tabs spaces offset
  | Close, [], _ | (Close_table | Set_tab | Tab _), _, [] -> ()

(* ---- The queue ---- *)

(* Prints all the tokens whose fate is decided. *)
let rec advance (it : t) : unit =
  match Queue.peek_opt it.queue with
  | Some { token; length; size }
    when size >= 0 || it.entered - it.left >= it.room ->
    ignore (Queue.take it.queue);
    print it (if size >= 0 then size else unlimited) token;
    it.left <- it.left + length;
    advance it
  | _ -> ()

let enqueue (it : t) (waiting : waiting) : unit =
  it.entered <- it.entered + waiting.length;
  Queue.add waiting it.queue

(* Adds a token whose size is its own length. *)
let add (it : t) (length : int) (token : token) : unit =
  enqueue it { token; length; size = length };
  advance it

(* The latest break, or with [is_box] the latest box, ends here. *)
let settle (it : t) ~(is_box : bool) : unit =
  match it.unsized with
  | (entered, _) :: _ when entered < it.left -> it.unsized <- []
  | (_, waiting) :: earlier ->
    let is_open =
      match waiting.token with
      | Open _ -> true
      | _ -> false
    in
    if is_open = is_box then begin
      waiting.size <- it.entered + waiting.size;
      it.unsized <- earlier
    end
  | [] -> ()

let add_unsized (it : t) ~(is_break : bool) (length : int) (token : token)
  : unit =
  let waiting = { token; length; size = -it.entered } in
  enqueue it waiting;
  if is_break then settle it ~is_box:false;
  it.unsized <- (it.entered, waiting) :: it.unsized

(* ---- What Format asks for ---- *)

(* Nothing is printed within more boxes than [max_boxes]. *)
let is_shown (it : t) : bool = it.depth < it.max_boxes

let add_shown (it : t) (length : int) (token : token) : unit =
  if is_shown it then add it length token

let add_break (it : t) (length : int) (token : token) : unit =
  if is_shown it then add_unsized it ~is_break:true length token

let open_box (it : t) (indent : int) (box : box) : unit =
  it.depth <- it.depth + 1;
  if is_shown it then add_unsized it ~is_break:false 0 (Open (indent, box))
  else if it.depth = it.max_boxes then
    add it (String.length it.ellipsis) (Text it.ellipsis)

let close_box (it : t) : unit =
  if it.depth > 1 then begin
    if is_shown it then begin
      enqueue it { token = Close; length = 0; size = 0 };
      settle it ~is_box:false;
      settle it ~is_box:true
    end;
    it.depth <- it.depth - 1
  end

(* Drops all that waits, and opens the outermost box. *)
let reset (it : t) : unit =
  Queue.clear it.queue;
  it.entered <- 1;
  it.left <- 1;
  it.unsized <- [];
  it.boxes <- [];
  it.tables <- [];
  it.indentation <- 0;
  it.room <- it.margin;
  it.depth <- 0;
  open_box it 0 Packing

(* Closes all the boxes, and prints all that waits. *)
let drain (it : t) : unit =
  while it.depth > 1 do
    close_box it
  done;
  it.entered <- unlimited;
  advance it;
  reset it

let set_max_indent (it : t) (columns : int) : unit =
  if columns > 1 && columns < it.margin then begin
    it.max_indent <- columns;
    it.least_room <- it.margin - columns;
    reset it
  end

let set_margin (it : t) (columns : int) : unit =
  if columns >= 1 then begin
    it.margin <- min columns (unlimited - 1);
    set_max_indent it
      (if it.max_indent <= it.margin then it.max_indent
       else max (it.margin - it.least_room) (it.margin / 2))
  end

(* A device that makes its lines and its blanks with [write]. *)
let plain_device (write : string -> int -> int -> unit) (flush : unit -> unit)
  : device =
  let spaces count = if count > 0 then write (String.make count ' ') 0 count in
  { write; flush; newline = (fun () -> write "\n" 0 1); spaces; indent = spaces }

let create (device : device) : t =
  let it =
    {
      device;
      margin = 78;
      max_indent = 68;
      least_room = 10;
      max_boxes = max_int;
      ellipsis = ".";
      queue = Queue.create ();
      entered = 1;
      left = 1;
      unsized = [];
      depth = 0;
      boxes = [];
      tables = [];
      room = 78;
      indentation = 0;
      is_line_empty = true;
    }
  in
  reset it;
  it
