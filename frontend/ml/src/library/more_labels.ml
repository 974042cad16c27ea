(* Opening this gives [Hashtbl], [Map] and [Set] their labelled forms. *)

module Hashtbl = struct
  type ('a, 'b) t = ('a, 'b) Hashtbl.t

  type statistics = Hashtbl.statistics = {
    num_bindings : int;
    num_buckets : int;
    max_bucket_length : int;
    bucket_histogram : int array;
  }

  let create : ?random:bool -> int -> ('a, 'b) t = Hashtbl.create

  let clear : ('a, 'b) t -> unit = Hashtbl.clear

  let reset : ('a, 'b) t -> unit = Hashtbl.reset

  let copy : ('a, 'b) t -> ('a, 'b) t = Hashtbl.copy

  let add (table : ('a, 'b) t) ~(key : 'a) ~(data : 'b) : unit =
    Hashtbl.add table key data

  let find : ('a, 'b) t -> 'a -> 'b = Hashtbl.find

  let find_opt : ('a, 'b) t -> 'a -> 'b option = Hashtbl.find_opt

  let find_all : ('a, 'b) t -> 'a -> 'b list = Hashtbl.find_all

  let mem : ('a, 'b) t -> 'a -> bool = Hashtbl.mem

  let remove : ('a, 'b) t -> 'a -> unit = Hashtbl.remove

  let replace (table : ('a, 'b) t) ~(key : 'a) ~(data : 'b) : unit =
    Hashtbl.replace table key data

  let iter ~(f : key:'a -> data:'b -> unit) (table : ('a, 'b) t) : unit =
    Hashtbl.iter (fun key data -> f ~key ~data) table

  let filter_map_inplace ~(f : key:'a -> data:'b -> 'b option)
      (table : ('a, 'b) t) : unit =
    Hashtbl.filter_map_inplace (fun key data -> f ~key ~data) table

  let fold ~(f : key:'a -> data:'b -> 'c -> 'c) (table : ('a, 'b) t)
      ~(init : 'c) : 'c =
    Hashtbl.fold (fun key data -> f ~key ~data) table init

  let length : ('a, 'b) t -> int = Hashtbl.length

  let randomize = Hashtbl.randomize

  let is_randomized = Hashtbl.is_randomized

  let rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t = Hashtbl.rebuild

  let stats : ('a, 'b) t -> statistics = Hashtbl.stats

  let to_seq : ('a, 'b) t -> ('a * 'b) Seq.t = Hashtbl.to_seq

  let to_seq_keys : ('a, 'b) t -> 'a Seq.t = Hashtbl.to_seq_keys

  let to_seq_values : ('a, 'b) t -> 'b Seq.t = Hashtbl.to_seq_values

  let add_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit = Hashtbl.add_seq

  let replace_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit = Hashtbl.replace_seq

  let of_seq : ('a * 'b) Seq.t -> ('a, 'b) t = Hashtbl.of_seq

  let hash = Hashtbl.hash

  let seeded_hash = Hashtbl.seeded_hash

  let hash_param = Hashtbl.hash_param

  let seeded_hash_param = Hashtbl.seeded_hash_param

  module type HashedType = Hashtbl.HashedType

  module type SeededHashedType = Hashtbl.SeededHashedType

  module type S = sig
    type key
    type 'a t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key:key -> data:'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key:key -> data:'a -> unit
    val mem : 'a t -> key -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end

  module Make (H : HashedType) :
    S with type key = H.t
       and type 'a t = 'a Hashtbl.Make(H).t =
  struct
    include Hashtbl.Make (H)

    let add (table : 'a t) ~(key : key) ~(data : 'a) : unit = add table key data

    let replace (table : 'a t) ~(key : key) ~(data : 'a) : unit =
      replace table key data

    let iter ~(f : key:key -> data:'a -> unit) (table : 'a t) : unit =
      iter (fun key data -> f ~key ~data) table

    let filter_map_inplace ~(f : key:key -> data:'a -> 'a option)
        (table : 'a t) : unit =
      filter_map_inplace (fun key data -> f ~key ~data) table

    let fold ~(f : key:key -> data:'a -> 'b -> 'b) (table : 'a t) ~(init : 'b) :
      'b =
      fold (fun key data -> f ~key ~data) table init
  end

  module type SeededS = sig
    type key
    type 'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key:key -> data:'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key:key -> data:'a -> unit
    val mem : 'a t -> key -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end

  module MakeSeeded (H : SeededHashedType) :
    SeededS with type key = H.t
             and type 'a t = 'a Hashtbl.MakeSeeded(H).t =
  struct
    include Hashtbl.MakeSeeded (H)

    let add (table : 'a t) ~(key : key) ~(data : 'a) : unit = add table key data

    let replace (table : 'a t) ~(key : key) ~(data : 'a) : unit =
      replace table key data

    let iter ~(f : key:key -> data:'a -> unit) (table : 'a t) : unit =
      iter (fun key data -> f ~key ~data) table

    let filter_map_inplace ~(f : key:key -> data:'a -> 'a option)
        (table : 'a t) : unit =
      filter_map_inplace (fun key data -> f ~key ~data) table

    let fold ~(f : key:key -> data:'a -> 'b -> 'b) (table : 'a t) ~(init : 'b) :
      'b =
      fold (fun key data -> f ~key ~data) table init
  end
end

module Map = struct
  module type OrderedType = Map.OrderedType

  module type S = sig
    type key
    type +!'a t
    val empty : 'a t
    val is_empty : 'a t -> bool
    val mem : key -> 'a t -> bool
    val add : key:key -> data:'a -> 'a t -> 'a t
    val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
    val singleton : key -> 'a -> 'a t
    val remove : key -> 'a t -> 'a t
    val merge :
      f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
    val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
    val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
    val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
    val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
    val exists : f:(key -> 'a -> bool) -> 'a t -> bool
    val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
    val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
    val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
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
    val find_first : f:(key -> bool) -> 'a t -> key * 'a
    val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    val find_last : f:(key -> bool) -> 'a t -> key * 'a
    val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    val map : f:('a -> 'b) -> 'a t -> 'b t
    val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_rev_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
    val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
    val of_seq : (key * 'a) Seq.t -> 'a t
    val add_to_list : key:key -> data:'a -> 'a list t -> 'a list t
    val to_list : 'a t -> (key * 'a) list
    val of_list : (key * 'a) list -> 'a t
  end

  module Make (Ord : OrderedType) :
    S with type key = Ord.t
       and type 'a t = 'a Map.Make(Ord).t =
  struct
    include Map.Make (Ord)

    let add ~(key : key) ~(data : 'a) (map : 'a t) : 'a t = add key data map

    let update ~(key : key) ~(f : 'a option -> 'a option) (map : 'a t) : 'a t =
      update key f map

    let merge ~(f : key -> 'a option -> 'b option -> 'c option) (first : 'a t)
        (second : 'b t) : 'c t =
      merge f first second

    let union ~(f : key -> 'a -> 'a -> 'a option) (first : 'a t)
        (second : 'a t) : 'a t =
      union f first second

    let compare ~(cmp : 'a -> 'a -> int) (first : 'a t) (second : 'a t) : int =
      compare cmp first second

    let equal ~(cmp : 'a -> 'a -> bool) (first : 'a t) (second : 'a t) : bool =
      equal cmp first second

    let iter ~(f : key:key -> data:'a -> unit) (map : 'a t) : unit =
      iter (fun key data -> f ~key ~data) map

    let fold ~(f : key:key -> data:'a -> 'b -> 'b) (map : 'a t) ~(init : 'b) :
      'b =
      fold (fun key data -> f ~key ~data) map init

    let for_all ~(f : key -> 'a -> bool) (map : 'a t) : bool = for_all f map

    let exists ~(f : key -> 'a -> bool) (map : 'a t) : bool = exists f map

    let filter ~(f : key -> 'a -> bool) (map : 'a t) : 'a t = filter f map

    let filter_map ~(f : key -> 'a -> 'b option) (map : 'a t) : 'b t =
      filter_map f map

    let partition ~(f : key -> 'a -> bool) (map : 'a t) : 'a t * 'a t =
      partition f map

    let find_first ~(f : key -> bool) (map : 'a t) : key * 'a = find_first f map

    let find_first_opt ~(f : key -> bool) (map : 'a t) : (key * 'a) option =
      find_first_opt f map

    let find_last ~(f : key -> bool) (map : 'a t) : key * 'a = find_last f map

    let find_last_opt ~(f : key -> bool) (map : 'a t) : (key * 'a) option =
      find_last_opt f map

    let map ~(f : 'a -> 'b) (source : 'a t) : 'b t = map f source

    let mapi ~(f : key -> 'a -> 'b) (map : 'a t) : 'b t = mapi f map

    let add_to_list ~(key : key) ~(data : 'a) (map : 'a list t) : 'a list t =
      add_to_list key data map
  end
end

module Set = struct
  module type OrderedType = Set.OrderedType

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
    val iter : f:(elt -> unit) -> t -> unit
    val map : f:(elt -> elt) -> t -> t
    val fold : f:(elt -> 'a -> 'a) -> t -> init:'a -> 'a
    val for_all : f:(elt -> bool) -> t -> bool
    val exists : f:(elt -> bool) -> t -> bool
    val filter : f:(elt -> bool) -> t -> t
    val filter_map : f:(elt -> elt option) -> t -> t
    val partition : f:(elt -> bool) -> t -> t * t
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
    val find_first : f:(elt -> bool) -> t -> elt
    val find_first_opt : f:(elt -> bool) -> t -> elt option
    val find_last : f:(elt -> bool) -> t -> elt
    val find_last_opt : f:(elt -> bool) -> t -> elt option
    val of_list : elt list -> t
    val to_seq_from : elt -> t -> elt Seq.t
    val to_seq : t -> elt Seq.t
    val to_rev_seq : t -> elt Seq.t
    val add_seq : elt Seq.t -> t -> t
    val of_seq : elt Seq.t -> t
    val to_list : t -> elt list
  end

  module Make (Ord : OrderedType) :
    S with type elt = Ord.t
       and type t = Set.Make(Ord).t =
  struct
    include Set.Make (Ord)

    let iter ~(f : elt -> unit) (set : t) : unit = iter f set

    let map ~(f : elt -> elt) (set : t) : t = map f set

    let fold ~(f : elt -> 'a -> 'a) (set : t) ~(init : 'a) : 'a =
      fold f set init

    let for_all ~(f : elt -> bool) (set : t) : bool = for_all f set

    let exists ~(f : elt -> bool) (set : t) : bool = exists f set

    let filter ~(f : elt -> bool) (set : t) : t = filter f set

    let filter_map ~(f : elt -> elt option) (set : t) : t = filter_map f set

    let partition ~(f : elt -> bool) (set : t) : t * t = partition f set

    let find_first ~(f : elt -> bool) (set : t) : elt = find_first f set

    let find_first_opt ~(f : elt -> bool) (set : t) : elt option =
      find_first_opt f set

    let find_last ~(f : elt -> bool) (set : t) : elt = find_last f set

    let find_last_opt ~(f : elt -> bool) (set : t) : elt option =
      find_last_opt f set
  end
end
