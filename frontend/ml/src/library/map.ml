(* Tables that never change, from ordered keys to values. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type key
  type +!'a t
  val empty : 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val add : key -> 'a -> 'a t -> 'a t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge :
    (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> key * 'a
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> key * 'a
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> key * 'a
  val choose_opt : 'a t -> (key * 'a) option
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
end

module Make (Ord : OrderedType) : S with type key = Ord.t = struct
  type key = Ord.t

  type 'a t = (key, 'a) Tree.t

  module Ordered = Ordered_tree.Make (Ord)

  let empty = Tree.empty

  let is_empty = Tree.is_empty

  let singleton = Tree.singleton

  let cardinal = Tree.cardinal

  (* ---- Searching ---- *)

  let mem = Ordered.mem

  let find (key : key) (map : 'a t) : 'a =
    match Ordered.locate key map with
    | Tree.Leaf -> raise Not_found
    | Tree.Node { value; _ } -> value

  let find_opt (key : key) (map : 'a t) : 'a option =
    match Ordered.locate key map with
    | Tree.Leaf -> None
    | Tree.Node { value; _ } -> Some value

  let find_first_opt = Tree.find_first_opt

  let find_first (holds : key -> bool) (map : 'a t) : key * 'a =
    Tree.found (find_first_opt holds map)

  let find_last_opt = Tree.find_last_opt

  let find_last (holds : key -> bool) (map : 'a t) : key * 'a =
    Tree.found (find_last_opt holds map)

  let min_binding = Tree.min_binding

  let min_binding_opt = Tree.min_binding_opt

  let max_binding = Tree.max_binding

  let max_binding_opt = Tree.max_binding_opt

  let choose = min_binding

  let choose_opt = min_binding_opt

  (* ---- Changing one key ---- *)

  let add = Ordered.add

  let remove = Ordered.remove

  (* [f] is given the key's value if it has one, and says what it is to have. *)
  let update (key : key) (f : 'a option -> 'a option) (map : 'a t) : 'a t =
    match f (find_opt key map) with
    | None -> remove key map
    | Some value -> add key value map

  let add_to_list (key : key) (item : 'a) (map : 'a list t) : 'a list t =
    add key (item :: Option.value (find_opt key map) ~default:[]) map

  (* ---- Two maps, of which the higher one's top splits the other ---- *)

  let split = Ordered.split

  (* As in OCaml, [f] meets the keys from the greatest down. *)
  let rec merge (f : key -> 'a option -> 'b option -> 'c option) (a : 'a t)
      (b : 'b t) : 'c t =
    let around key (a_left, a_value, a_right) (b_left, b_value, b_right) =
      let right = merge f a_right b_right in
      let value = f key a_value b_value in
      Tree.join_opt (merge f a_left b_left) key value right
    in
    match a, b with
    | Tree.Node { left; key; value; right; height }, _
      when height >= Tree.height b ->
      around key (left, Some value, right) (split key b)
    | _, Tree.Node { left; key; value; right; _ } ->
      around key (split key a) (left, Some value, right)
    | _, Tree.Leaf -> Tree.Leaf

  (* [f] decides for the keys that both maps have. *)
  let rec union (f : key -> 'a -> 'a -> 'a option) (a : 'a t) (b : 'a t) :
    'a t =
    let around key (a_left, a_value, a_right) (b_left, b_value, b_right) =
      let left = union f a_left b_left in
      let right = union f a_right b_right in
      match a_value, b_value with
      | None, value | value, None -> Tree.join_opt left key value right
      | Some x, Some y -> Tree.join_opt left key (f key x y) right
    in
    match a, b with
    | Tree.Leaf, only | only, Tree.Leaf -> only
    | Tree.Node { left; key; value; right; height }, _
      when height >= Tree.height b ->
      around key (left, Some value, right) (split key b)
    | _, Tree.Node { left; key; value; right; _ } ->
      around key (split key a) (left, Some value, right)

  let compare = Ordered.compare

  let equal (same : 'a -> 'a -> bool) (a : 'a t) (b : 'a t) : bool =
    compare (fun x y -> if same x y then 0 else 1) a b = 0

  (* ---- All the bindings ---- *)

  let iter = Tree.iter

  let fold = Tree.fold

  let for_all = Tree.for_all

  let exists = Tree.exists

  let filter = Tree.filter

  let filter_map = Tree.filter_map

  let partition = Tree.partition

  let mapi = Tree.mapi

  let map (f : 'a -> 'b) (map : 'a t) : 'b t = mapi (fun _ value -> f value) map

  (* ---- Lists and sequences ---- *)

  let bindings (map : 'a t) : (key * 'a) list =
    Tree.gather (fun key value -> (key, value)) map

  let to_list = bindings

  let of_list (pairs : (key * 'a) list) : 'a t =
    List.fold_left (fun map (key, value) -> add key value map) empty pairs

  let to_seq = Tree.to_seq

  let to_rev_seq = Tree.to_rev_seq

  let to_seq_from = Ordered.to_seq_from

  let add_seq (pairs : (key * 'a) Seq.t) (map : 'a t) : 'a t =
    Seq.fold_left (fun map (key, value) -> add key value map) map pairs

  let of_seq (pairs : (key * 'a) Seq.t) : 'a t = add_seq pairs empty
end
