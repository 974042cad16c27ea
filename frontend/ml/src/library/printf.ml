(* Formatted output. Where the format is a literal with none but the usual
   conversions, these three are compiled to plain code. *)

external printf : ('a, out_channel, unit) format -> 'a = "%printf"

external eprintf : ('a, out_channel, unit) format -> 'a = "%eprintf"

external sprintf : ('a, unit, string) format -> 'a = "%sprintf"

(* ---- Those that hand their result to a function ---- *)

let kfprintf (continue : out_channel -> 'd) (channel : out_channel)
    (format : ('a, out_channel, unit, 'd) format4) : 'a =
  Formatting.gather format (fun pieces ->
      Formatting.output channel pieces;
      continue channel)

let kbprintf (continue : Buffer.t -> 'd) (buffer : Buffer.t)
    (format : ('a, Buffer.t, unit, 'd) format4) : 'a =
  let add : (Buffer.t, unit) Formatting.piece -> unit = function
    | Literal text | Data text -> Buffer.add_string buffer text
    | Action action -> action buffer
    | Flush -> ()
  in
  Formatting.gather format (fun pieces ->
      List.iter add pieces;
      continue buffer)

let ksprintf (continue : string -> 'd) (format : ('b, unit, string, 'd) format4)
  : 'b =
  Formatting.gather format (fun pieces ->
      continue (Formatting.concatenate pieces))

let kprintf : (string -> 'b) -> ('a, unit, string, 'b) format4 -> 'a = ksprintf

(* It takes the arguments, and prints nothing. *)
let ikfprintf (continue : 'b -> 'd) (channel : 'b)
    (format : ('a, 'b, 'c, 'd) format4) : 'a =
  Formatting.gather format (fun _ -> continue channel)

let ikbprintf (continue : Buffer.t -> 'd) (buffer : Buffer.t)
    (format : ('a, Buffer.t, unit, 'd) format4) : 'a =
  ikfprintf continue buffer format

(* ---- To a channel or a buffer ---- *)

let fprintf (channel : out_channel) (format : ('a, out_channel, unit) format)
  : 'a =
  kfprintf ignore channel format

let bprintf (buffer : Buffer.t) (format : ('a, Buffer.t, unit) format) : 'a =
  kbprintf ignore buffer format

let ifprintf (channel : 'b) (format : ('a, 'b, 'c, unit) format4) : 'a =
  ikfprintf ignore channel format

let ibprintf (buffer : Buffer.t) (format : ('a, Buffer.t, unit) format) : 'a =
  ikfprintf ignore buffer format
