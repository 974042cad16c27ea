(* Formatted output. Where the format is a literal with none but the usual
   conversions, these three are compiled to plain code. *)

external printf : ('a, out_channel, unit) format -> 'a = "%printf"

external eprintf : ('a, out_channel, unit) format -> 'a = "%eprintf"

external sprintf : ('a, unit, string) format -> 'a = "%sprintf"
