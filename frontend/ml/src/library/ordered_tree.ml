(* The operations on a [Tree] that compare keys, and that Map and Set share. *)

module type Order = sig
  type t
  val compare : t -> t -> int
end

module Make (Ord : Order) = struct
  type 'v tree = (Ord.t, 'v) Tree.t

  let rec mem (wanted : Ord.t) : 'v tree -> bool = function
    | Tree.Leaf -> false
    | Tree.Node top ->
      let order = Ord.compare wanted top.key in
      order = 0 || mem wanted (if order < 0 then top.left else top.right)

  (* The part of the tree that has the key at its top, or else a leaf. *)
  let rec locate (wanted : Ord.t) (tree : 'v tree) : 'v tree =
    match tree with
    | Tree.Leaf -> tree
    | Tree.Node top ->
      let order = Ord.compare wanted top.key in
      if order = 0 then tree
      else locate wanted (if order < 0 then top.left else top.right)

  let rec add (key : Ord.t) (value : 'v) (tree : 'v tree) : 'v tree =
    match tree with
    | Tree.Leaf -> Tree.singleton key value
    | Tree.Node top ->
      let order = Ord.compare key top.key in
      if order = 0 then
        if value == top.value then tree
        else Tree.node top.left key value top.right
      else if order < 0 then
        let left = add key value top.left in
        if left == top.left then tree
        else Tree.balance left top.key top.value top.right
      else
        let right = add key value top.right in
        if right == top.right then tree
        else Tree.balance top.left top.key top.value right

  let rec remove (key : Ord.t) (tree : 'v tree) : 'v tree =
    match tree with
    | Tree.Leaf -> tree
    | Tree.Node top ->
      let order = Ord.compare key top.key in
      if order = 0 then Tree.link Tree.balance top.left top.right
      else if order < 0 then
        let left = remove key top.left in
        if left == top.left then tree
        else Tree.balance left top.key top.value top.right
      else
        let right = remove key top.right in
        if right == top.right then tree
        else Tree.balance top.left top.key top.value right

  (* What is below the pivot, its own value, and what is above it. *)
  let rec split (pivot : Ord.t) : 'v tree -> 'v tree * 'v option * 'v tree =
    function
    | Tree.Leaf -> (Tree.Leaf, None, Tree.Leaf)
    | Tree.Node { left; key; value; right; _ } ->
      let order = Ord.compare pivot key in
      if order = 0 then (left, Some value, right)
      else if order < 0 then
        let below, found, above = split pivot left in
        (below, found, Tree.join above key value right)
      else
        let below, found, above = split pivot right in
        (Tree.join left key value below, found, above)

  let compare (order : 'v -> 'v -> int) (a : 'v tree) (b : 'v tree) : int =
    let compare_bindings (a_key, a_value) (b_key, b_value) =
      match Ord.compare a_key b_key with
      | 0 -> order a_value b_value
      | difference -> difference
    in
    Seq.compare compare_bindings (Tree.to_seq a) (Tree.to_seq b)

  let to_seq_from (least : Ord.t) (tree : 'v tree) : (Ord.t * 'v) Seq.t =
    let rec seek later = function
      | Tree.Leaf -> later
      | Tree.Node { left; key; value; right; _ } ->
        let order = Ord.compare key least in
        if order < 0 then seek later right
        else
          let from_here = Seq.cons (key, value) (Tree.ascend right later) in
          if order = 0 then from_here else seek from_here left
    in
    seek Seq.empty tree
end
