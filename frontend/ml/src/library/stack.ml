(* Stacks: the item that came last leaves first. *)

type 'a t = { mutable items : 'a list; mutable length : int } [@@abstract]

exception Empty

let create (() : unit) : 'a t = { items = []; length = 0 }

let length (stack : 'a t) : int = stack.length

let is_empty (stack : 'a t) : bool = stack.length = 0

let clear (stack : 'a t) : unit =
  stack.items <- [];
  stack.length <- 0

(* The list never changes, so both stacks can share it. *)
let copy (stack : 'a t) : 'a t = { items = stack.items; length = stack.length }

(* ---- The top ---- *)

let push (item : 'a) (stack : 'a t) : unit =
  stack.items <- item :: stack.items;
  stack.length <- stack.length + 1

let top (stack : 'a t) : 'a =
  match stack.items with
  | [] -> raise Empty
  | item :: _ -> item

let top_opt (stack : 'a t) : 'a option =
  if is_empty stack then None else Some (top stack)

let pop (stack : 'a t) : 'a =
  match stack.items with
  | [] -> raise Empty
  | item :: rest ->
    stack.items <- rest;
    stack.length <- stack.length - 1;
    item

let pop_opt (stack : 'a t) : 'a option =
  if is_empty stack then None else Some (pop stack)

let drop (stack : 'a t) : unit = ignore (pop stack)

(* ---- Iterating, from the top down ---- *)

let iter (f : 'a -> unit) (stack : 'a t) : unit = List.iter f stack.items

let fold (f : 'b -> 'a -> 'b) (initial : 'b) (stack : 'a t) : 'b =
  List.fold_left f initial stack.items

let to_seq (stack : 'a t) : 'a Seq.t = List.to_seq stack.items

let add_seq (stack : 'a t) (items : 'a Seq.t) : unit =
  Seq.iter (fun item -> push item stack) items

let of_seq (items : 'a Seq.t) : 'a t =
  let stack = create () in
  add_seq stack items;
  stack
