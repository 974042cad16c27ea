(* exit: 1 *)
(* stderr: but an expression was expected of type *)
(* oracle: OCaml 4.13.1, which rejects it *)
module Hidden : sig
  module Key : Set.OrderedType
  val none : Set.Make(Key).t
end = struct
  module Key = Int
  module Keys = Set.Make (Int)
  let none = Keys.empty
end

let none : Set.Make(Int).t = Hidden.none
