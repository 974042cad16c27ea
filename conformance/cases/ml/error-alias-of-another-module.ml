(* exit: 1 *)
(* stderr: the module Key is not an alias of the module that is required *)
(* oracle: OCaml 4.13.1, which rejects it *)
module First = struct end
module Second = struct end
module Pair : sig module Key = First end = struct module Key = Second end
