(* Channels for output. *)

type t = out_channel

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

let stdout = Stdlib.stdout

let stderr = Stdlib.stderr

let open_text = Stdlib.open_out

let open_bin = Stdlib.open_out_bin

let open_gen = Stdlib.open_out_gen

let close = Stdlib.close_out

let close_noerr = Stdlib.close_out_noerr

let output_char = Stdlib.output_char

let output_byte = Stdlib.output_byte

let output_string = Stdlib.output_string

let output_bytes = Stdlib.output_bytes

let output = Stdlib.output

let output_substring = Stdlib.output_substring

let flush = Stdlib.flush

let flush_all = Stdlib.flush_all

(* ---- Files that are closed once [use] returns or raises ---- *)

open struct
  let closing (channel : t) (use : t -> 'a) : 'a =
    Fun.protect
      ~finally:(fun () -> close_noerr channel)
      (fun () ->
         let result = use channel in
         flush channel;
         result)
end

let with_open_text (path : string) (use : t -> 'a) : 'a =
  closing (open_text path) use

let with_open_bin = with_open_text

let with_open_gen (flags : open_flag list) (permissions : int) (path : string)
    (use : t -> 'a) : 'a =
  closing (open_gen flags permissions path) use

(* ---- Positions and modes ---- *)

let seek (channel : t) (position : int64) : unit =
  seek_out channel (Int64.to_int position)

let pos (channel : t) : int64 = Int64.of_int (pos_out channel)

let length (channel : t) : int64 = Int64.of_int (out_channel_length channel)

let set_binary_mode = Stdlib.set_binary_mode_out

(* Unix translates nothing, and so every channel is binary. *)
let is_binary_mode (_ : t) : bool = true

let isatty (Writing handle : t) : bool = Channel.is_terminal handle
