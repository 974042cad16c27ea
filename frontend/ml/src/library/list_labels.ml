(* [List], with labels on the arguments that are easy to confuse. *)

include List

let compare_length_with (items : 'a list) ~(len : int) : int =
  List.compare_length_with items len

let init ~(len : int) ~(f : int -> 'a) : 'a list = List.init len f

let equal ~(eq : 'a -> 'a -> bool) (xs : 'a list) (ys : 'a list) : bool =
  List.equal eq xs ys

let compare ~(cmp : 'a -> 'a -> int) (xs : 'a list) (ys : 'a list) : int =
  List.compare cmp xs ys

let iter ~(f : 'a -> unit) (items : 'a list) : unit = List.iter f items

let iteri ~(f : int -> 'a -> unit) (items : 'a list) : unit = List.iteri f items

let map ~(f : 'a -> 'b) (items : 'a list) : 'b list = List.map f items

let mapi ~(f : int -> 'a -> 'b) (items : 'a list) : 'b list = List.mapi f items

let rev_map ~(f : 'a -> 'b) (items : 'a list) : 'b list = List.rev_map f items

let filter_map ~(f : 'a -> 'b option) (items : 'a list) : 'b list =
  List.filter_map f items

let concat_map ~(f : 'a -> 'b list) (items : 'a list) : 'b list =
  List.concat_map f items

let fold_left_map ~(f : 'a -> 'b -> 'a * 'c) ~(init : 'a) (items : 'b list) :
  'a * 'c list =
  List.fold_left_map f init items

let fold_left ~(f : 'a -> 'b -> 'a) ~(init : 'a) (items : 'b list) : 'a =
  List.fold_left f init items

let fold_right ~(f : 'a -> 'b -> 'b) (items : 'a list) ~(init : 'b) : 'b =
  List.fold_right f items init

let iter2 ~(f : 'a -> 'b -> unit) (xs : 'a list) (ys : 'b list) : unit =
  List.iter2 f xs ys

let map2 ~(f : 'a -> 'b -> 'c) (xs : 'a list) (ys : 'b list) : 'c list =
  List.map2 f xs ys

let rev_map2 ~(f : 'a -> 'b -> 'c) (xs : 'a list) (ys : 'b list) : 'c list =
  List.rev_map2 f xs ys

let fold_left2 ~(f : 'a -> 'b -> 'c -> 'a) ~(init : 'a) (xs : 'b list)
    (ys : 'c list) : 'a =
  List.fold_left2 f init xs ys

let fold_right2 ~(f : 'a -> 'b -> 'c -> 'c) (xs : 'a list) (ys : 'b list)
    ~(init : 'c) : 'c =
  List.fold_right2 f xs ys init

let for_all ~(f : 'a -> bool) (items : 'a list) : bool = List.for_all f items

let exists ~(f : 'a -> bool) (items : 'a list) : bool = List.exists f items

let for_all2 ~(f : 'a -> 'b -> bool) (xs : 'a list) (ys : 'b list) : bool =
  List.for_all2 f xs ys

let exists2 ~(f : 'a -> 'b -> bool) (xs : 'a list) (ys : 'b list) : bool =
  List.exists2 f xs ys

let mem (item : 'a) ~(set : 'a list) : bool = List.mem item set

let memq (item : 'a) ~(set : 'a list) : bool = List.memq item set

let find ~(f : 'a -> bool) (items : 'a list) : 'a = List.find f items

let find_opt ~(f : 'a -> bool) (items : 'a list) : 'a option =
  List.find_opt f items

let find_map ~(f : 'a -> 'b option) (items : 'a list) : 'b option =
  List.find_map f items

let filter ~(f : 'a -> bool) (items : 'a list) : 'a list = List.filter f items

let find_all ~(f : 'a -> bool) (items : 'a list) : 'a list =
  List.find_all f items

let filteri ~(f : int -> 'a -> bool) (items : 'a list) : 'a list =
  List.filteri f items

let partition ~(f : 'a -> bool) (items : 'a list) : 'a list * 'a list =
  List.partition f items

let partition_map ~(f : 'a -> ('b, 'c) Either.t) (items : 'a list) :
  'b list * 'c list =
  List.partition_map f items

let mem_assoc (key : 'a) ~(map : ('a * 'b) list) : bool = List.mem_assoc key map

let mem_assq (key : 'a) ~(map : ('a * 'b) list) : bool = List.mem_assq key map

let sort ~(cmp : 'a -> 'a -> int) (items : 'a list) : 'a list =
  List.sort cmp items

let stable_sort ~(cmp : 'a -> 'a -> int) (items : 'a list) : 'a list =
  List.stable_sort cmp items

let fast_sort ~(cmp : 'a -> 'a -> int) (items : 'a list) : 'a list =
  List.fast_sort cmp items

let sort_uniq ~(cmp : 'a -> 'a -> int) (items : 'a list) : 'a list =
  List.sort_uniq cmp items

let merge ~(cmp : 'a -> 'a -> int) (xs : 'a list) (ys : 'a list) : 'a list =
  List.merge cmp xs ys

let find_index ~(f : 'a -> bool) (items : 'a list) : int option =
  List.find_index f items

let find_mapi ~(f : int -> 'a -> 'b option) (items : 'a list) : 'b option =
  List.find_mapi f items

let take_while ~(f : 'a -> bool) (items : 'a list) : 'a list =
  List.take_while f items

let drop_while ~(f : 'a -> bool) (items : 'a list) : 'a list =
  List.drop_while f items
