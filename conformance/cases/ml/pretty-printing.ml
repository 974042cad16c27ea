(* oracle: OCaml 4.13.1, ocaml FILE *)
open Format

type tree = Node of string * tree list

let rec print out (Node (name, children)) =
  if children = [] then pp_print_string out name
  else fprintf out "@[<hv 2>%s(@,%a@;<0 -2>)@]" name (pp_print_list ~pp_sep:(fun out () -> fprintf out ",@ ") print) children

let rec grow depth = Node ("node" ^ string_of_int depth, List.init depth grow)

let () =
  List.iter (fun margin -> set_margin margin; printf "%a@." print (grow 4)) [70; 30];
  printf "@[<hov %d>%a@]@." 3 pp_print_text "words are packed into lines for as long as they fit\nand here one is forced";
  printf "@[<v 1>a@ b@,@[<h>c@ d@]@]@\n@[let x =@;<1 4>%s in@ x@]@." (String.make 24 'y');
  printf "@<1>%s@ 100%%@ me@@here @{<b>plain@}@." "wide";
  set_tags true;
  printf "@{<b>marked@}@.";
  open_tbox (); set_tab (); print_string "name    "; set_tab (); print_string "age";
  List.iter (fun cell -> print_tab (); print_string cell) ["Ada"; "36"];
  close_tbox (); print_newline ();
  set_max_boxes 4;
  print_string (asprintf "@[%d@ %d@]" 1 2);
  printf "@[a@[b@[c@[d@]@]@]@] and the rest is flushed at the end"
