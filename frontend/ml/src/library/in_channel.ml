(* Channels for input, whose end gives [None] and no exception. *)

type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

let stdin = Stdlib.stdin

let open_text = Stdlib.open_in

let open_bin = Stdlib.open_in_bin

let open_gen = Stdlib.open_in_gen

let close = Stdlib.close_in

let close_noerr = Stdlib.close_in_noerr

(* ---- Files that are closed once [use] returns or raises ---- *)

open struct
  let closing (channel : t) (use : t -> 'a) : 'a =
    Fun.protect
      ~finally:(fun () -> close_noerr channel)
      (fun () -> use channel)
end

let with_open_text (path : string) (use : t -> 'a) : 'a =
  closing (open_text path) use

let with_open_bin = with_open_text

let with_open_gen (flags : open_flag list) (permissions : int) (path : string)
    (use : t -> 'a) : 'a =
  closing (open_gen flags permissions path) use

(* ---- Positions and modes ---- *)

let seek (channel : t) (position : int64) : unit =
  seek_in channel (Int64.to_int position)

let pos (channel : t) : int64 = Int64.of_int (pos_in channel)

let length (channel : t) : int64 = Int64.of_int (in_channel_length channel)

let set_binary_mode = Stdlib.set_binary_mode_in

(* Unix translates nothing, and so every channel is binary. *)
let is_binary_mode (_ : t) : bool = true

let isatty (Reading handle : t) : bool = Channel.is_terminal handle

(* ---- Reading ---- *)

open struct
  let unless_at_end (read : t -> 'a) (channel : t) : 'a option =
    try Some (read channel) with End_of_file -> None
end

let input_char (channel : t) : char option = unless_at_end input_char channel

let input_byte (channel : t) : int option = unless_at_end input_byte channel

let input_line (channel : t) : string option = unless_at_end input_line channel

let input = Stdlib.input

let really_input (channel : t) (bytes : bytes) (start : int) (count : int) :
  unit option =
  unless_at_end (fun channel -> really_input channel bytes start count) channel

let really_input_string (channel : t) (count : int) : string option =
  unless_at_end (fun channel -> really_input_string channel count) channel

let input_all (channel : t) : string = Channel.read_up_to channel max_int

let rec fold_lines (f : 'a -> string -> 'a) (total : 'a) (channel : t) : 'a =
  match input_line channel with
  | None -> total
  | Some line -> fold_lines f (f total line) channel

let input_lines (channel : t) : string list =
  List.rev (fold_lines (fun earlier line -> line :: earlier) [] channel)
