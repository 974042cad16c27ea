(* [Bytes], with labels on the arguments that are easy to confuse. *)

include Bytes

let init (count : int) ~(f : int -> char) : bytes = Bytes.init count f

let sub (bytes : bytes) ~(pos : int) ~(len : int) : bytes =
  Bytes.sub bytes pos len

let sub_string (bytes : bytes) ~(pos : int) ~(len : int) : string =
  Bytes.sub_string bytes pos len

let extend (bytes : bytes) ~(left : int) ~(right : int) : bytes =
  Bytes.extend bytes left right

let fill (bytes : bytes) ~(pos : int) ~(len : int) (character : char) : unit =
  Bytes.fill bytes pos len character

let blit ~(src : bytes) ~(src_pos : int) ~(dst : bytes) ~(dst_pos : int)
    ~(len : int) : unit =
  Bytes.blit src src_pos dst dst_pos len

let blit_string ~(src : string) ~(src_pos : int) ~(dst : bytes) ~(dst_pos : int)
    ~(len : int) : unit =
  Bytes.blit_string src src_pos dst dst_pos len

let concat ~(sep : bytes) (pieces : bytes list) : bytes =
  Bytes.concat sep pieces

let iter ~(f : char -> unit) (bytes : bytes) : unit = Bytes.iter f bytes

let iteri ~(f : int -> char -> unit) (bytes : bytes) : unit =
  Bytes.iteri f bytes

let map ~(f : char -> char) (bytes : bytes) : bytes = Bytes.map f bytes

let mapi ~(f : int -> char -> char) (bytes : bytes) : bytes = Bytes.mapi f bytes

let fold_left ~(f : 'a -> char -> 'a) ~(init : 'a) (bytes : bytes) : 'a =
  Bytes.fold_left f init bytes

let fold_right ~(f : char -> 'a -> 'a) (bytes : bytes) ~(init : 'a) : 'a =
  Bytes.fold_right f bytes init

let for_all ~(f : char -> bool) (bytes : bytes) : bool = Bytes.for_all f bytes

let exists ~(f : char -> bool) (bytes : bytes) : bool = Bytes.exists f bytes

let split_on_char ~(sep : char) (bytes : bytes) : bytes list =
  Bytes.split_on_char sep bytes

let unsafe_blit ~(src : bytes) ~(src_pos : int) ~(dst : bytes) ~(dst_pos : int)
    ~(len : int) : unit =
  Bytes.unsafe_blit src src_pos dst dst_pos len

let unsafe_blit_string ~(src : string) ~(src_pos : int) ~(dst : bytes)
    ~(dst_pos : int) ~(len : int) : unit =
  Bytes.unsafe_blit_string src src_pos dst dst_pos len

let unsafe_fill (bytes : bytes) ~(pos : int) ~(len : int) (character : char) :
  unit =
  Bytes.unsafe_fill bytes pos len character
