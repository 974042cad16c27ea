(* [String], with labels on the arguments that are easy to confuse. *)

include String

let init (count : int) ~(f : int -> char) : string = String.init count f

let concat ~(sep : string) (pieces : string list) : string =
  String.concat sep pieces

let sub (text : string) ~(pos : int) ~(len : int) : string =
  String.sub text pos len

let split_on_char ~(sep : char) (text : string) : string list =
  String.split_on_char sep text

let map ~(f : char -> char) (text : string) : string = String.map f text

let mapi ~(f : int -> char -> char) (text : string) : string =
  String.mapi f text

let fold_left ~(f : 'a -> char -> 'a) ~(init : 'a) (text : string) : 'a =
  String.fold_left f init text

let fold_right ~(f : char -> 'a -> 'a) (text : string) ~(init : 'a) : 'a =
  String.fold_right f text init

let for_all ~(f : char -> bool) (text : string) : bool = String.for_all f text

let exists ~(f : char -> bool) (text : string) : bool = String.exists f text

let iter ~(f : char -> unit) (text : string) : unit = String.iter f text

let iteri ~(f : int -> char -> unit) (text : string) : unit =
  String.iteri f text

let blit ~(src : string) ~(src_pos : int) ~(dst : bytes) ~(dst_pos : int)
    ~(len : int) : unit =
  String.blit src src_pos dst dst_pos len

let fill (bytes : bytes) ~(pos : int) ~(len : int) (character : char) : unit =
  String.fill bytes pos len character

let unsafe_blit ~(src : string) ~(src_pos : int) ~(dst : bytes) ~(dst_pos : int)
    ~(len : int) : unit =
  String.unsafe_blit src src_pos dst dst_pos len

let unsafe_fill (bytes : bytes) ~(pos : int) ~(len : int) (character : char) :
  unit =
  String.unsafe_fill bytes pos len character
