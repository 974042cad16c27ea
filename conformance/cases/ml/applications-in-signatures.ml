(* oracle: OCaml 4.13.1 *)
module type Indexed = sig
  module Key : Set.OrderedType
  module Same = Key
  type keys = Set.Make(Key).t
  val first : Key.t
  val all : Set.Make(Key).t
end

module Days = struct
  module Key = struct type t = string let compare = compare end
  module Same = Key
  module Keys = Set.Make (Key)
  type keys = Keys.t
  let first = "mon"
  let all = Keys.of_list [ "tue"; "mon"; "wed" ]
end

module Count (I : Indexed) = struct
  module Keys = Set.Make (I.Key)
  let others () = Keys.cardinal (Keys.remove I.first I.all)
end

module Sealed : Indexed = Days
module Of_days = Count (Days)
module Of_sealed = Count (Sealed)
module Keys = Set.Make (Sealed.Key)

module Nested : sig
  module Key : Set.OrderedType
  val families : Set.Make(Set.Make(Key)).t
end = struct
  module Key = Int
  module Family = Set.Make (Key)
  module Families = Set.Make (Set.Make (Key))
  let families = Families.of_list [ Family.empty; Family.singleton 1; Family.empty ]
end

module Families = Set.Make (Set.Make (Nested.Key))

let () =
  Printf.printf "%d\n" (Families.cardinal Nested.families);
  Printf.printf "%d %d %b\n" (Of_days.others ()) (Of_sealed.others ()) (Keys.mem Sealed.first Sealed.all);
  print_endline (String.concat " " (Days.Keys.elements Days.all))
