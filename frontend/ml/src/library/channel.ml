(* The channels of Stdlib. Each holds a handle, which is a number by which the
   runtime knows an open file. The buffers are the runtime's too. *)

(* ---- Primitives, which fail by giving a negative number ---- *)

external open_file : string -> int -> int = "%open_file"

(* Gives 256 at the end. With [false] the byte stays unread. *)
external read_byte : int -> bool -> int = "%read_byte"

(* Reads up to so many bytes, and stops after the given one unless it is -1. *)
external read_bytes : int -> int -> int -> string = "%read_bytes"

external write_file : int -> string -> int = "%write_file"

external control_file : int -> int -> int -> int = "%control_file"

external error_text : int -> string = "%error_text"

(* The error of a handle that is closed. *)
let bad_handle : int = -9

let fail (code : int) : 'a = raise (Sys_error (error_text code))

let fail_on (path : string) (code : int) : 'a =
  raise (Sys_error (path ^ ": " ^ error_text code))

let checked (outcome : int) : int =
  if outcome < 0 then fail outcome else outcome

let checked_text (outcome : string) : string =
  if Machine.is_small outcome then fail (Machine.cast outcome) else outcome

(* ---- Handles ---- *)

let open_handle (flags : open_flag list) (path : string) : int =
  let add_flag mode = function
    | Open_wronly -> mode lor 2
    | Open_append -> mode lor 4
    | Open_creat -> mode lor 8
    | Open_trunc -> mode lor 16
    | Open_excl -> mode lor 32
    | Open_rdonly | Open_binary | Open_text | Open_nonblock -> mode
  in
  let handle = open_file path (List.fold_left add_flag 0 flags) in
  if handle < 0 then fail_on path handle else handle

(* To close or flush what is closed already is no error. *)
let check_unless_closed (outcome : int) : unit =
  if outcome < 0 && outcome <> bad_handle then fail outcome

let close (handle : int) : unit = check_unless_closed (control_file handle 0 0)

let position (handle : int) : int = checked (control_file handle 2 0)

let seek (handle : int) (position : int) : unit =
  ignore (checked (control_file handle 3 position))

let length (handle : int) : int = checked (control_file handle 4 0)

let is_terminal (handle : int) : bool = control_file handle 5 0 = 1

(* ---- Output ---- *)

(* Files get their handles in order, so this bounds those that are written. *)
let newest_output : int ref = ref 2

(* A new file has the usual permissions, whichever are asked for. *)
let open_out_gen (flags : open_flag list) (_permissions : int) (path : string) :
  out_channel =
  newest_output := open_handle flags path;
  Writing !newest_output

let open_out (path : string) : out_channel =
  open_out_gen [Open_wronly; Open_creat; Open_trunc] 0o666 path

let flush (Writing handle : out_channel) : unit =
  check_unless_closed (control_file handle 1 0)

let flush_all (() : unit) : unit =
  for handle = 1 to !newest_output do
    try flush (Writing handle) with Sys_error _ -> ()
  done

let output_string (Writing handle : out_channel) (text : string) : unit =
  ignore (checked (write_file handle text))

let output_bytes (channel : out_channel) (bytes : bytes) : unit =
  output_string channel (Machine.as_string bytes)

let output_char (channel : out_channel) (character : char) : unit =
  output_string channel (Machine.of_char character)

let output (channel : out_channel) (bytes : bytes) (start : int) (count : int) :
  unit =
  if Machine.is_outside start count (Bytes.length bytes) then
    invalid_arg "output"
  else output_bytes channel (Machine.slice_bytes bytes start count)

let output_substring (channel : out_channel) (text : string) (start : int)
    (count : int) : unit =
  if Machine.is_outside start count (String.length text) then
    invalid_arg "output_substring"
  else output_string channel (Machine.slice_text text start count)

let output_byte (channel : out_channel) (n : int) : unit =
  output_char channel (Char.unsafe_chr n)

(* Four bytes, of which the highest comes first. *)
let output_binary_int (channel : out_channel) (n : int) : unit =
  for place = 3 downto 0 do
    output_byte channel (n asr (8 * place))
  done

let seek_out (Writing handle : out_channel) (position : int) : unit =
  seek handle position

let pos_out (Writing handle : out_channel) : int = position handle

let out_channel_length (Writing handle : out_channel) : int = length handle

let close_out (Writing handle : out_channel) : unit = close handle

let close_out_noerr (channel : out_channel) : unit =
  try close_out channel with Sys_error _ -> ()

(* ---- Input ---- *)

let open_in_gen (flags : open_flag list) (_permissions : int) (path : string) :
  in_channel =
  Reading (open_handle flags path)

let open_in (path : string) : in_channel = open_in_gen [Open_rdonly] 0 path

(* Fewer than [count] bytes only at the end of the input. *)
let read_up_to (Reading handle : in_channel) (count : int) : string =
  checked_text (read_bytes handle count (-1))

let input_byte (Reading handle : in_channel) : int =
  match checked (read_byte handle true) with
  | 256 -> raise End_of_file
  | byte -> byte

let input_char (channel : in_channel) : char = Machine.cast (input_byte channel)

let input_line (Reading handle : in_channel) : string =
  let line = checked_text (read_bytes handle max_int (Char.code '\n')) in
  let last = String.length line - 1 in
  if last < 0 then raise End_of_file
  else if line.[last] = '\n' then Machine.slice_text line 0 last
  else line

(* At a terminal, this does not wait for more than one line. *)
let input (Reading handle : in_channel) (bytes : bytes) (start : int)
    (count : int) : int =
  if Machine.is_outside start count (Bytes.length bytes) then
    invalid_arg "input";
  let last = if handle = 0 && is_terminal 0 then Char.code '\n' else -1 in
  let text = checked_text (read_bytes handle count last) in
  Bytes.blit_string text 0 bytes start (String.length text);
  String.length text

let really_input (channel : in_channel) (bytes : bytes) (start : int)
    (count : int) : unit =
  if Machine.is_outside start count (Bytes.length bytes) then
    invalid_arg "really_input";
  let text = read_up_to channel count in
  Bytes.blit_string text 0 bytes start (String.length text);
  if String.length text < count then raise End_of_file

let really_input_string (channel : in_channel) (count : int) : string =
  if count < 0 then invalid_arg "Bytes.create";
  let text = read_up_to channel count in
  if String.length text < count then raise End_of_file else text

let input_binary_int (channel : in_channel) : int =
  Int32.to_int (String.get_int32_be (really_input_string channel 4) 0)

let seek_in (Reading handle : in_channel) (position : int) : unit =
  seek handle position

let pos_in (Reading handle : in_channel) : int = position handle

let in_channel_length (Reading handle : in_channel) : int = length handle

let close_in (Reading handle : in_channel) : unit = close handle

let close_in_noerr (channel : in_channel) : unit =
  try close_in channel with Sys_error _ -> ()
