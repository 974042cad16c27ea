(* Sets that never change, of ordered elements. A set is a tree whose keys are
   its elements, and whose values are all [()]. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type elt
  type t
  val empty : t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val subset : t -> t -> bool
  val iter : (elt -> unit) -> t -> unit
  val map : (elt -> elt) -> t -> t
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val split : elt -> t -> t * bool * t
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
  val to_list : t -> elt list
end

module Make (Ord : OrderedType) : S with type elt = Ord.t = struct
  type elt = Ord.t

  type t = (elt, unit) Tree.t

  module Ordered = Ordered_tree.Make (Ord)

  let empty : t = Tree.Leaf

  let is_empty = Tree.is_empty

  let singleton (element : elt) : t = Tree.singleton element ()

  let cardinal = Tree.cardinal

  let add (element : elt) (set : t) : t = Ordered.add element () set

  let remove = Ordered.remove

  (* ---- Searching ---- *)

  let mem = Ordered.mem

  let find_opt (wanted : elt) (set : t) : elt option =
    match Ordered.locate wanted set with
    | Tree.Leaf -> None
    | Tree.Node { key; _ } -> Some key

  let find (wanted : elt) (set : t) : elt = Tree.found (find_opt wanted set)

  let find_first_opt (holds : elt -> bool) (set : t) : elt option =
    Option.map fst (Tree.find_first_opt holds set)

  let find_first (holds : elt -> bool) (set : t) : elt =
    Tree.found (find_first_opt holds set)

  let find_last_opt (holds : elt -> bool) (set : t) : elt option =
    Option.map fst (Tree.find_last_opt holds set)

  let find_last (holds : elt -> bool) (set : t) : elt =
    Tree.found (find_last_opt holds set)

  let min_elt (set : t) : elt = fst (Tree.min_binding set)

  let min_elt_opt (set : t) : elt option =
    Option.map fst (Tree.min_binding_opt set)

  let max_elt (set : t) : elt = fst (Tree.max_binding set)

  let max_elt_opt (set : t) : elt option =
    Option.map fst (Tree.max_binding_opt set)

  let choose = min_elt

  let choose_opt = min_elt_opt

  (* ---- Two sets, of which one's top splits the other ---- *)

  let split (pivot : elt) (set : t) : t * bool * t =
    let below, found, above = Ordered.split pivot set in
    (below, Option.is_some found, above)

  let rec union (a : t) (b : t) : t =
    match a, b with
    | Tree.Leaf, only | only, Tree.Leaf -> only
    | _, Tree.Node { key; height = 1; _ } -> add key a
    | Tree.Node { key; height = 1; _ }, _ -> add key b
    | Tree.Node { left; key; right; height; _ }, _
      when height >= Tree.height b ->
      let below, _, above = Ordered.split key b in
      Tree.join (union left below) key () (union right above)
    | _, Tree.Node { left; key; right; _ } ->
      let below, _, above = Ordered.split key a in
      Tree.join (union below left) key () (union above right)

  let rec inter (a : t) (b : t) : t =
    match a, b with
    | Tree.Leaf, _ | _, Tree.Leaf -> empty
    | Tree.Node { left; key; right; _ }, _ ->
      let below, found, above = Ordered.split key b in
      Tree.join_opt (inter left below) key found (inter right above)

  let rec diff (a : t) (b : t) : t =
    match a, b with
    | Tree.Leaf, _ | _, Tree.Leaf -> a
    | Tree.Node { left; key; right; _ }, _ ->
      match Ordered.split key b with
      | below, None, above ->
        Tree.join (diff left below) key () (diff right above)
      | below, Some (), above ->
        Tree.concat (diff left below) (diff right above)

  let disjoint (a : t) (b : t) : bool =
    let lower, higher =
      if Tree.height a <= Tree.height b then (a, b) else (b, a)
    in
    Tree.for_all (fun element () -> not (mem element higher)) lower

  let subset (a : t) (b : t) : bool =
    Tree.for_all (fun element () -> mem element b) a

  let compare (a : t) (b : t) : int = Ordered.compare (fun () () -> 0) a b

  let equal (a : t) (b : t) : bool = compare a b = 0

  (* ---- All the elements ---- *)

  let rec iter (f : elt -> unit) : t -> unit = function
    | Tree.Leaf -> ()
    | Tree.Node { left; key; right; _ } ->
      iter f left;
      f key;
      iter f right

  let rec fold (f : elt -> 'a -> 'a) (set : t) (total : 'a) : 'a =
    match set with
    | Tree.Leaf -> total
    | Tree.Node { left; key; right; _ } ->
      fold f right (f key (fold f left total))

  let for_all (holds : elt -> bool) (set : t) : bool =
    Tree.for_all (fun element () -> holds element) set

  let exists (holds : elt -> bool) (set : t) : bool =
    Tree.exists (fun element () -> holds element) set

  let filter (holds : elt -> bool) (set : t) : t =
    Tree.filter (fun element () -> holds element) set

  let partition (holds : elt -> bool) (set : t) : t * t =
    Tree.partition (fun element () -> holds element) set

  (* A join for parts that need not be in order. *)
  let unite (left : t) (element : elt) (right : t) : t =
    if (is_empty left || Ord.compare (max_elt left) element < 0)
    && (is_empty right || Ord.compare element (min_elt right) < 0)
    then Tree.join left element () right
    else union left (add element right)

  let rec filter_map (f : elt -> elt option) (set : t) : t =
    match set with
    | Tree.Leaf -> set
    | Tree.Node top ->
      let left = filter_map f top.left in
      let result = f top.key in
      let right = filter_map f top.right in
      let has_same_sides = left == top.left && right == top.right in
      match result with
      | Some key when key == top.key && has_same_sides -> set
      | Some key -> unite left key right
      | None when is_empty left -> right
      | None when is_empty right -> left
      | None -> unite left (min_elt right) (Tree.remove_min right)

  let map (f : elt -> elt) (set : t) : t =
    filter_map (fun element -> Some (f element)) set

  (* ---- Lists and sequences ---- *)

  let elements (set : t) : elt list =
    Tree.gather (fun element () -> element) set

  let to_list = elements

  (* A long list is sorted first, so that its tree needs no rotations. *)
  let of_list (elements : elt list) : t =
    let rec of_range sorted start count =
      if count = 0 then empty
      else
        let half = count / 2 in
        Tree.node
          (of_range sorted start half)
          sorted.(start + half) ()
          (of_range sorted (start + half + 1) (count - half - 1))
    in
    if List.compare_length_with elements 5 <= 0 then
      List.fold_left (fun set element -> add element set) empty elements
    else
      let sorted = Array.of_list (List.sort_uniq Ord.compare elements) in
      of_range sorted 0 (Array.length sorted)

  let to_seq (set : t) : elt Seq.t = Seq.map fst (Tree.to_seq set)

  let to_rev_seq (set : t) : elt Seq.t = Seq.map fst (Tree.to_rev_seq set)

  let to_seq_from (least : elt) (set : t) : elt Seq.t =
    Seq.map fst (Ordered.to_seq_from least set)

  let add_seq (elements : elt Seq.t) (set : t) : t =
    Seq.fold_left (fun set element -> add element set) set elements

  let of_seq (elements : elt Seq.t) : t = add_seq elements empty
end
