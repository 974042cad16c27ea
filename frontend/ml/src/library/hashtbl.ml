(* Hash tables. The hash of a key chooses one of the table's buckets, which is
   a chain of bindings, newest first. A new binding of a key hides the older
   ones until it is removed. Sizes and orders are OCaml's, since a program's
   output may depend on them. *)

open struct
  type ('a, 'b) bucket =
    | End
    | Binding of {
        mutable key : 'a;
        mutable value : 'b;
        mutable next : ('a, 'b) bucket;
      }
end

(* The number of buckets is a power of 2. *)
type ('a, 'b) t = {
  mutable count : int;
  mutable buckets : ('a, 'b) bucket array;
  seed : int;
  first_size : int;
} [@@abstract]

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

(* ---- Hashing ---- *)

let hash (value : 'a) : int = Hash.seeded 0 value

let seeded_hash (seed : int) (value : 'a) : int = Hash.seeded seed value

let hash_param (meaningful : int) (total : int) (value : 'a) : int =
  Hash.limited meaningful total 0 value

let seeded_hash_param = Hash.limited

(* ---- Making and emptying tables ---- *)

open struct
  let is_random_by_default : bool ref = ref false

  let make (is_random : bool) (size : int) : ('a, 'b) t =
    let rec round_up power =
      if power >= size || 2 * power > Sys.max_array_length then power
      else round_up (2 * power)
    in
    let first_size = round_up 16 in
    let seed = if is_random then Machine.entropy () land 0x3FFF_FFFF else 0 in
    { count = 0; buckets = Machine.repeat first_size End; seed; first_size }
end

let randomize (() : unit) : unit = is_random_by_default := true

let is_randomized (() : unit) : bool = !is_random_by_default

let create ?(random : bool = is_randomized ()) (size : int) : ('a, 'b) t =
  make random size

let length (table : ('a, 'b) t) : int = table.count

let clear (table : ('a, 'b) t) : unit =
  if table.count > 0 then
    Array.fill table.buckets 0 (Array.length table.buckets) End;
  table.count <- 0

(* Also shrinks the table to the size that it began with. *)
let reset (table : ('a, 'b) t) : unit =
  table.count <- 0;
  table.buckets <- Machine.repeat table.first_size End

let copy (table : ('a, 'b) t) : ('a, 'b) t =
  let rec copy_bucket = function
    | End -> End
    | Binding { key; value; next } ->
      Binding { key; value; next = copy_bucket next }
  in
  { table with buckets = Array.map copy_bucket table.buckets }

(* ---- All the bindings ---- *)

open struct
  let rec fold_bucket (f : 'a -> 'b -> 'c -> 'c) (total : 'c) :
    ('a, 'b) bucket -> 'c = function
    | End -> total
    | Binding { key; value; next } -> fold_bucket f (f key value total) next
end

let fold (f : 'a -> 'b -> 'c -> 'c) (table : ('a, 'b) t) (initial : 'c) : 'c =
  Array.fold_left (fold_bucket f) initial table.buckets

let iter (f : 'a -> 'b -> unit) (table : ('a, 'b) t) : unit =
  let rec along = function
    | End -> ()
    | Binding { key; value; next } ->
      f key value;
      along next
  in
  Array.iter along table.buckets

open struct
  (* Takes out the binding after [previous], or the bucket's first if that is
     [End], and goes on with [next] instead. *)
  let unlink (table : ('a, 'b) t) (index : int) (previous : ('a, 'b) bucket)
      (next : ('a, 'b) bucket) : unit =
    table.count <- table.count - 1;
    match previous with
    | End -> table.buckets.(index) <- next
    | Binding before -> before.next <- next
end

let filter_map_inplace (f : 'a -> 'b -> 'b option) (table : ('a, 'b) t) : unit =
  let rec along index previous bucket =
    match bucket with
    | End -> ()
    | Binding binding ->
      match f binding.key binding.value with
      | None ->
        unlink table index previous binding.next;
        along index previous binding.next
      | Some value ->
        binding.value <- value;
        along index bucket binding.next
  in
  Array.iteri (fun index bucket -> along index End bucket) table.buckets

let stats (table : ('a, 'b) t) : statistics =
  let lengths = Array.map (fold_bucket (fun _ _ n -> n + 1) 0) table.buckets in
  let max_bucket_length = Array.fold_left max 0 lengths in
  let histogram = Array.make (max_bucket_length + 1) 0 in
  Array.iter (fun n -> histogram.(n) <- histogram.(n) + 1) lengths;
  { num_bindings = table.count;
    num_buckets = Array.length lengths;
    max_bucket_length;
    bucket_histogram = histogram }

let to_seq (table : ('a, 'b) t) : ('a * 'b) Seq.t =
  let rec along bucket () =
    match bucket with
    | End -> Seq.Nil
    | Binding { key; value; next } -> Seq.Cons ((key, value), along next)
  in
  Seq.flat_map along (Array.to_seq table.buckets)

let to_seq_keys (table : ('a, 'b) t) : 'a Seq.t = Seq.map fst (to_seq table)

let to_seq_values (table : ('a, 'b) t) : 'b Seq.t = Seq.map snd (to_seq table)

(* ---- The bindings of one key ---- *)

open struct
  (* The parameter of the type lets the keys be of one type, or of any. *)
  module type Keys = sig
    type 'a key
    val equal : 'a key -> 'a key -> bool
    val hash : int -> 'a key -> int
  end

  module Keyed (K : Keys) = struct
    let index (table : ('a K.key, 'b) t) (key : 'a K.key) : int =
      let hash = K.hash table.seed key in
      hash land (Array.length table.buckets - 1)

    let bucket_at (table : ('a, 'b) t) (index : int) : ('a, 'b) bucket =
      Machine.field table.buckets index

    (* The rest of the bucket from the first binding of the key on. *)
    let rec locate (wanted : 'a K.key) (bucket : ('a K.key, 'b) bucket) :
      ('a K.key, 'b) bucket =
      match bucket with
      | Binding { key; next; _ } when not (K.equal wanted key) ->
        locate wanted next
      | _ -> bucket

    let lookup (table : ('a K.key, 'b) t) (key : 'a K.key) :
      ('a K.key, 'b) bucket =
      locate key (bucket_at table (index table key))

    let find (table : ('a K.key, 'b) t) (key : 'a K.key) : 'b =
      match lookup table key with
      | End -> raise Not_found
      | Binding { value; _ } -> value

    let find_opt (table : ('a K.key, 'b) t) (key : 'a K.key) : 'b option =
      match lookup table key with
      | End -> None
      | Binding { value; _ } -> Some value

    let find_all (table : ('a K.key, 'b) t) (key : 'a K.key) : 'b list =
      let rec values = function
        | End -> []
        | Binding { value; next; _ } -> value :: values (locate key next)
      in
      values (lookup table key)

    let mem (table : ('a K.key, 'b) t) (key : 'a K.key) : bool =
      lookup table key != End

    (* Fills the table with the bindings of [old], in the order they had. They
       are copied, since an [iter] may be on its way along them. *)
    let spread (table : ('a K.key, 'b) t) (old : ('a K.key, 'b) bucket array)
        (size : int) : unit =
      let rec move = function
        | End -> ()
        | Binding { key; value; next } ->
          move next;
          let i = index table key in
          let next = bucket_at table i in
          Machine.set_field table.buckets i (Binding { key; value; next })
      in
      table.buckets <- Machine.repeat size End;
      Array.iter move old

    (* The index is cut to size again, in case [K.equal] has reset the table. *)
    let add_at (table : ('a K.key, 'b) t) (index : int) (key : 'a K.key)
        (value : 'b) : unit =
      let i = index land (Array.length table.buckets - 1) in
      let next = bucket_at table i in
      Machine.set_field table.buckets i (Binding { key; value; next });
      table.count <- table.count + 1;
      let doubled = 2 * Array.length table.buckets in
      if table.count > doubled then spread table table.buckets doubled

    let add (table : ('a K.key, 'b) t) (key : 'a K.key) (value : 'b) : unit =
      add_at table (index table key) key value

    let replace (table : ('a K.key, 'b) t) (key : 'a K.key) (value : 'b) :
      unit =
      let i = index table key in
      match locate key (bucket_at table i) with
      | End -> add_at table i key value
      | Binding binding ->
        binding.key <- key;
        binding.value <- value

    let remove (table : ('a K.key, 'b) t) (wanted : 'a K.key) : unit =
      let i = index table wanted in
      let rec along previous bucket =
        match bucket with
        | End -> ()
        | Binding { key; next; _ } ->
          if K.equal key wanted then unlink table i previous next
          else along bucket next
      in
      along End (bucket_at table i)
  end

  module Structural = Keyed (struct
      type 'a key = 'a

      let equal (a : 'a) (b : 'a) : bool = compare a b = 0

      let hash = Hash.seeded
    end)
end

let find (table : ('a, 'b) t) (key : 'a) : 'b = Structural.find table key

let find_opt (table : ('a, 'b) t) (key : 'a) : 'b option =
  Structural.find_opt table key

let find_all (table : ('a, 'b) t) (key : 'a) : 'b list =
  Structural.find_all table key

let mem (table : ('a, 'b) t) (key : 'a) : bool = Structural.mem table key

let add (table : ('a, 'b) t) (key : 'a) (value : 'b) : unit =
  Structural.add table key value

let replace (table : ('a, 'b) t) (key : 'a) (value : 'b) : unit =
  Structural.replace table key value

let remove (table : ('a, 'b) t) (key : 'a) : unit = Structural.remove table key

let add_seq (table : ('a, 'b) t) (pairs : ('a * 'b) Seq.t) : unit =
  Seq.iter (fun (key, value) -> add table key value) pairs

let replace_seq (table : ('a, 'b) t) (pairs : ('a * 'b) Seq.t) : unit =
  Seq.iter (fun (key, value) -> replace table key value) pairs

let of_seq (pairs : ('a * 'b) Seq.t) : ('a, 'b) t =
  let table = create 16 in
  replace_seq table pairs;
  table

let rebuild ?(random : bool = is_randomized ()) (table : ('a, 'b) t) :
  ('a, 'b) t =
  let seed = if random then (make true 0).seed else table.seed in
  let rebuilt = { table with seed } in
  Structural.spread rebuilt table.buckets (Array.length table.buckets);
  rebuilt

(* ---- Tables whose keys have their own equality and hash ---- *)

module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : int -> t -> int
end

module type S = sig
  type key
  type !'a t
  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type SeededS = sig
  type key
  type !'a t
  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t = struct
  type key = H.t

  type nonrec 'a t = (key, 'a) t

  module Own = Keyed (struct
      type 'a key = H.t

      let equal = H.equal

      let hash = H.hash
    end)

  let create = create

  let clear = clear

  let reset = reset

  let copy = copy

  let length = length

  let iter = iter

  let fold = fold

  let filter_map_inplace = filter_map_inplace

  let stats = stats

  let to_seq = to_seq

  let to_seq_keys = to_seq_keys

  let to_seq_values = to_seq_values

  let find = Own.find

  let find_opt = Own.find_opt

  let find_all = Own.find_all

  let mem = Own.mem

  let add = Own.add

  let replace = Own.replace

  let remove = Own.remove

  let add_seq (table : 'a t) (pairs : (key * 'a) Seq.t) : unit =
    Seq.iter (fun (key, value) -> add table key value) pairs

  let replace_seq (table : 'a t) (pairs : (key * 'a) Seq.t) : unit =
    Seq.iter (fun (key, value) -> replace table key value) pairs

  let of_seq (pairs : (key * 'a) Seq.t) : 'a t =
    let table = create 16 in
    replace_seq table pairs;
    table
end

module Make (H : HashedType) : S with type key = H.t = struct
  include MakeSeeded (struct
      type t = H.t

      let equal = H.equal

      let hash (_seed : int) (key : t) : int = H.hash key
    end)

  let create (size : int) : 'a t = create ~random:false size
end
