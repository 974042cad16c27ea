(* [Array], with labels on the arguments that are easy to confuse. *)

include Array

let init (count : int) ~(f : int -> 'a) : 'a array = Array.init count f

let make_matrix ~(dimx : int) ~(dimy : int) (item : 'a) : 'a array array =
  Array.make_matrix dimx dimy item

let create_matrix ~(dimx : int) ~(dimy : int) (item : 'a) : 'a array array =
  Array.create_matrix dimx dimy item

let sub (items : 'a array) ~(pos : int) ~(len : int) : 'a array =
  Array.sub items pos len

let fill (items : 'a array) ~(pos : int) ~(len : int) (item : 'a) : unit =
  Array.fill items pos len item

let blit ~(src : 'a array) ~(src_pos : int) ~(dst : 'a array) ~(dst_pos : int)
    ~(len : int) : unit =
  Array.blit src src_pos dst dst_pos len

let iter ~(f : 'a -> unit) (items : 'a array) : unit = Array.iter f items

let iteri ~(f : int -> 'a -> unit) (items : 'a array) : unit =
  Array.iteri f items

let map ~(f : 'a -> 'b) (items : 'a array) : 'b array = Array.map f items

let mapi ~(f : int -> 'a -> 'b) (items : 'a array) : 'b array =
  Array.mapi f items

let fold_left ~(f : 'a -> 'b -> 'a) ~(init : 'a) (items : 'b array) : 'a =
  Array.fold_left f init items

let fold_left_map ~(f : 'a -> 'b -> 'a * 'c) ~(init : 'a) (items : 'b array) :
  'a * 'c array =
  Array.fold_left_map f init items

let fold_right ~(f : 'b -> 'a -> 'a) (items : 'b array) ~(init : 'a) : 'a =
  Array.fold_right f items init

let iter2 ~(f : 'a -> 'b -> unit) (xs : 'a array) (ys : 'b array) : unit =
  Array.iter2 f xs ys

let map2 ~(f : 'a -> 'b -> 'c) (xs : 'a array) (ys : 'b array) : 'c array =
  Array.map2 f xs ys

let for_all ~(f : 'a -> bool) (items : 'a array) : bool = Array.for_all f items

let exists ~(f : 'a -> bool) (items : 'a array) : bool = Array.exists f items

let for_all2 ~(f : 'a -> 'b -> bool) (xs : 'a array) (ys : 'b array) : bool =
  Array.for_all2 f xs ys

let exists2 ~(f : 'a -> 'b -> bool) (xs : 'a array) (ys : 'b array) : bool =
  Array.exists2 f xs ys

let mem (item : 'a) ~(set : 'a array) : bool = Array.mem item set

let memq (item : 'a) ~(set : 'a array) : bool = Array.memq item set

let find_opt ~(f : 'a -> bool) (items : 'a array) : 'a option =
  Array.find_opt f items

let find_map ~(f : 'a -> 'b option) (items : 'a array) : 'b option =
  Array.find_map f items

let sort ~(cmp : 'a -> 'a -> int) (items : 'a array) : unit =
  Array.sort cmp items

let stable_sort ~(cmp : 'a -> 'a -> int) (items : 'a array) : unit =
  Array.stable_sort cmp items

let fast_sort ~(cmp : 'a -> 'a -> int) (items : 'a array) : unit =
  Array.fast_sort cmp items

let find_index ~(f : 'a -> bool) (items : 'a array) : int option =
  Array.find_index f items

let find_mapi ~(f : int -> 'a -> 'b option) (items : 'a array) : 'b option =
  Array.find_mapi f items

let map_inplace ~(f : 'a -> 'a) (items : 'a array) : unit =
  Array.map_inplace f items

let mapi_inplace ~(f : int -> 'a -> 'a) (items : 'a array) : unit =
  Array.mapi_inplace f items

let init_matrix ~(dimx : int) ~(dimy : int) ~(f : int -> int -> 'a) :
  'a array array =
  Array.init_matrix dimx dimy f
