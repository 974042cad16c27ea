(* exit: 1 *)
(* stderr: same needs the type t, which has no name outside this argument *)
(* oracle: OCaml 4.13.1, which rejects it *)
module Equality (X : sig type t end) (Y : sig end) = struct
  module Lists = struct let same (a : X.t list) b = a = b end
end

module Coins = Equality (struct type t = Heads | Tails end)
