(* The balanced search trees behind Map and Set. Keys grow from left to right,
   and the heights of a node's two sides differ by at most 2. Nothing here
   compares keys: [Ordered_tree] has what does.

   A function that has nothing to change gives back the very same tree. *)

type ('k, 'v) t =
  | Leaf
  | Node of {
      left : ('k, 'v) t;
      key : 'k;
      value : 'v;
      right : ('k, 'v) t;
      height : int;
    }

let empty : ('k, 'v) t = Leaf

let is_empty : ('k, 'v) t -> bool = function
  | Leaf -> true
  | Node _ -> false

let height : ('k, 'v) t -> int = function
  | Leaf -> 0
  | Node { height; _ } -> height

let rec cardinal : ('k, 'v) t -> int = function
  | Leaf -> 0
  | Node { left; right; _ } -> cardinal left + 1 + cardinal right

(* ---- The two ends ---- *)

let rec min_binding : ('k, 'v) t -> 'k * 'v = function
  | Leaf -> raise Not_found
  | Node { left = Leaf; key; value; _ } -> (key, value)
  | Node { left; _ } -> min_binding left

let rec max_binding : ('k, 'v) t -> 'k * 'v = function
  | Leaf -> raise Not_found
  | Node { right = Leaf; key; value; _ } -> (key, value)
  | Node { right; _ } -> max_binding right

let min_binding_opt (tree : ('k, 'v) t) : ('k * 'v) option =
  if is_empty tree then None else Some (min_binding tree)

let max_binding_opt (tree : ('k, 'v) t) : ('k * 'v) option =
  if is_empty tree then None else Some (max_binding tree)

(* [holds] must be false up to some key, and true from there on. *)
let find_first_opt (holds : 'k -> bool) (tree : ('k, 'v) t) : ('k * 'v) option =
  let rec search best = function
    | Leaf -> best
    | Node { left; key; value; right; _ } ->
      if holds key then search (Some (key, value)) left else search best right
  in
  search None tree

(* [holds] must be true up to some key, and false from there on. *)
let find_last_opt (holds : 'k -> bool) (tree : ('k, 'v) t) : ('k * 'v) option =
  let rec search best = function
    | Leaf -> best
    | Node { left; key; value; right; _ } ->
      if holds key then search (Some (key, value)) right else search best left
  in
  search None tree

let found : 'a option -> 'a = function
  | None -> raise Not_found
  | Some value -> value

(* ---- Keeping the balance ---- *)

let singleton (key : 'k) (value : 'v) : ('k, 'v) t =
  Node { left = Leaf; key; value; right = Leaf; height = 1 }

(* The two sides must be in balance already. *)
let node (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) :
  ('k, 'v) t =
  let height = 1 + max (height left) (height right) in
  Node { left; key; value; right; height }

(* Lifts the higher side to the top, or its inner part if that is what makes
   it high. *)
let rotate (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) :
  ('k, 'v) t =
  match left, right with
  | Node top, _ when top.height > height right ->
    (match top.right with
     | Node inner when inner.height > height top.left ->
       node
         (node top.left top.key top.value inner.left)
         inner.key inner.value
         (node inner.right key value right)
     | inner -> node top.left top.key top.value (node inner key value right))
  | _, Node top ->
    (match top.left with
     | Node inner when inner.height > height top.right ->
       node
         (node left key value inner.left)
         inner.key inner.value
         (node inner.right top.key top.value top.right)
     | inner -> node (node left key value inner) top.key top.value top.right)
  | _, Leaf -> node left key value right

(* The heights of the two sides may differ by 3. *)
let balance (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) :
  ('k, 'v) t =
  let on_left = height left
  and on_right = height right in
  if on_left > on_right + 2 || on_right > on_left + 2 then
    rotate left key value right
  else Node { left; key; value; right; height = 1 + max on_left on_right }

(* The two sides may have any heights. The lower one goes down along the near
   edge of the other. *)
let rec join (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) :
  ('k, 'v) t =
  match left, right with
  | Node top, _ when is_empty right || top.height > height right + 2 ->
    balance top.left top.key top.value (join top.right key value right)
  | _, Node top when is_empty left || top.height > height left + 2 ->
    balance (join left key value top.left) top.key top.value top.right
  | _ -> node left key value right

let rec remove_min : ('k, 'v) t -> ('k, 'v) t = function
  | Leaf -> Leaf
  | Node { left = Leaf; right; _ } -> right
  | Node { left; key; value; right; _ } ->
    balance (remove_min left) key value right

(* Puts two trees side by side, with the least key of the second between them.
   [combine] is [balance] or [join]. *)
let link (combine : ('k, 'v) t -> 'k -> 'v -> ('k, 'v) t -> ('k, 'v) t)
    (left : ('k, 'v) t) (right : ('k, 'v) t) : ('k, 'v) t =
  match left, right with
  | Leaf, only | only, Leaf -> only
  | _ ->
    let key, value = min_binding right in
    combine left key value (remove_min right)

let concat (left : ('k, 'v) t) (right : ('k, 'v) t) : ('k, 'v) t =
  link join left right

let join_opt (left : ('k, 'v) t) (key : 'k) (value : 'v option)
    (right : ('k, 'v) t) : ('k, 'v) t =
  match value with
  | None -> concat left right
  | Some value -> join left key value right

(* ---- Iterating ---- *)

let rec iter (f : 'k -> 'v -> unit) : ('k, 'v) t -> unit = function
  | Leaf -> ()
  | Node { left; key; value; right; _ } ->
    iter f left;
    f key value;
    iter f right

let rec fold (f : 'k -> 'v -> 'a -> 'a) (tree : ('k, 'v) t) (total : 'a) : 'a =
  match tree with
  | Leaf -> total
  | Node { left; key; value; right; _ } ->
    fold f right (f key value (fold f left total))

let rec for_all (holds : 'k -> 'v -> bool) : ('k, 'v) t -> bool = function
  | Leaf -> true
  | Node { left; key; value; right; _ } ->
    holds key value && for_all holds left && for_all holds right

let rec exists (holds : 'k -> 'v -> bool) : ('k, 'v) t -> bool = function
  | Leaf -> false
  | Node { left; key; value; right; _ } ->
    holds key value || exists holds left || exists holds right

(* A list with an [item] for each binding, in order. *)
let gather (item : 'k -> 'v -> 'a) (tree : ('k, 'v) t) : 'a list =
  let rec onto later = function
    | Leaf -> later
    | Node { left; key; value; right; _ } ->
      onto (item key value :: onto later right) left
  in
  onto [] tree

(* ---- New trees from old, which meet the keys in order ---- *)

let rec mapi (f : 'k -> 'v -> 'w) : ('k, 'v) t -> ('k, 'w) t = function
  | Leaf -> Leaf
  | Node { left; key; value; right; height } ->
    let left = mapi f left in
    let value = f key value in
    Node { left; key; value; right = mapi f right; height }

let rec filter (holds : 'k -> 'v -> bool) (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Leaf -> Leaf
  | Node top ->
    let left = filter holds top.left in
    let is_kept = holds top.key top.value in
    let right = filter holds top.right in
    if not is_kept then concat left right
    else if left == top.left && right == top.right then tree
    else join left top.key top.value right

let rec filter_map (f : 'k -> 'v -> 'w option) : ('k, 'v) t -> ('k, 'w) t =
  function
  | Leaf -> Leaf
  | Node { left; key; value; right; _ } ->
    let left = filter_map f left in
    let value = f key value in
    join_opt left key value (filter_map f right)

let rec partition (holds : 'k -> 'v -> bool) :
  ('k, 'v) t -> ('k, 'v) t * ('k, 'v) t = function
  | Leaf -> (Leaf, Leaf)
  | Node { left; key; value; right; _ } ->
    let left_in, left_out = partition holds left in
    let is_in = holds key value in
    let right_in, right_out = partition holds right in
    if is_in then (join left_in key value right_in, concat left_out right_out)
    else (concat left_in right_in, join left_out key value right_out)

(* ---- Sequences ---- *)

(* The bindings of the tree from the least key up, and then [later]. *)
let rec ascend (tree : ('k, 'v) t) (later : ('k * 'v) Seq.t) : ('k * 'v) Seq.t =
  fun () ->
  match tree with
  | Leaf -> later ()
  | Node { left; key; value; right; _ } ->
    ascend left (Seq.cons (key, value) (ascend right later)) ()

let rec descend (tree : ('k, 'v) t) (later : ('k * 'v) Seq.t) :
  ('k * 'v) Seq.t = fun () ->
  match tree with
  | Leaf -> later ()
  | Node { left; key; value; right; _ } ->
    descend right (Seq.cons (key, value) (descend left later)) ()

let to_seq (tree : ('k, 'v) t) : ('k * 'v) Seq.t = ascend tree Seq.empty

let to_rev_seq (tree : ('k, 'v) t) : ('k * 'v) Seq.t = descend tree Seq.empty
