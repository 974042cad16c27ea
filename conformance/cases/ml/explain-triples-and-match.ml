(* cmd: explain equations {} *)
(* oracle: final types from OCaml 4.13.1; the steps follow the view's rules *)
let turn (a, b, c) = (c, b, a + 1)
let rec last other list = match list with [] -> other | head :: rest -> last head rest
