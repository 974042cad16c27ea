(* Queues: items leave in the order in which they came. *)

open struct
  type 'a chain =
    | End
    | Link of { item : 'a; mutable next : 'a chain }
end

(* Items are taken at [first], and added after [last]. *)
type 'a t = {
  mutable length : int;
  mutable first : 'a chain;
  mutable last : 'a chain;
} [@@abstract]

exception Empty

let create (() : unit) : 'a t = { length = 0; first = End; last = End }

let length (queue : 'a t) : int = queue.length

let is_empty (queue : 'a t) : bool = queue.length = 0

let clear (queue : 'a t) : unit =
  queue.length <- 0;
  queue.first <- End;
  queue.last <- End

(* ---- Adding ---- *)

open struct
  let attach (chain : 'a chain) (queue : 'a t) : unit =
    match queue.last with
    | End -> queue.first <- chain
    | Link last -> last.next <- chain
end

let add (item : 'a) (queue : 'a t) : unit =
  let link = Link { item; next = End } in
  attach link queue;
  queue.last <- link;
  queue.length <- queue.length + 1

let push = add

(* Moves all the items of [source] to the end of [target], in one step. *)
let transfer (source : 'a t) (target : 'a t) : unit =
  if source.length > 0 then begin
    attach source.first target;
    target.last <- source.last;
    target.length <- target.length + source.length;
    clear source
  end

(* ---- Taking ---- *)

let peek (queue : 'a t) : 'a =
  match queue.first with
  | End -> raise Empty
  | Link { item; _ } -> item

let top = peek

let peek_opt (queue : 'a t) : 'a option =
  if is_empty queue then None else Some (peek queue)

let take (queue : 'a t) : 'a =
  match queue.first with
  | End -> raise Empty
  | Link { item; next = End } ->
    clear queue;
    item
  | Link { item; next } ->
    queue.first <- next;
    queue.length <- queue.length - 1;
    item

let pop = take

let take_opt (queue : 'a t) : 'a option =
  if is_empty queue then None else Some (take queue)

let drop (queue : 'a t) : unit = ignore (take queue)

(* ---- Iterating, from the oldest item ---- *)

let fold (f : 'b -> 'a -> 'b) (initial : 'b) (queue : 'a t) : 'b =
  let rec along total = function
    | End -> total
    | Link { item; next } -> along (f total item) next
  in
  along initial queue.first

let iter (f : 'a -> unit) (queue : 'a t) : unit =
  fold (fun () item -> f item) () queue

let copy (queue : 'a t) : 'a t =
  let other = create () in
  iter (fun item -> add item other) queue;
  other

(* ---- Sequences ---- *)

let to_seq (queue : 'a t) : 'a Seq.t =
  let rec along chain () =
    match chain with
    | End -> Seq.Nil
    | Link { item; next } -> Seq.Cons (item, along next)
  in
  along queue.first

let add_seq (queue : 'a t) (items : 'a Seq.t) : unit =
  Seq.iter (fun item -> add item queue) items

let of_seq (items : 'a Seq.t) : 'a t =
  let queue = create () in
  add_seq queue items;
  queue
