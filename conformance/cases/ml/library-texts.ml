(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
let outcome f = try Ok (f ()) with e -> Error e;;
let s = "hello, world" and b = Bytes.of_string "abcabc";;
String.(index_from s 5 'o', rindex s 'o', rindex_from s 7 'o', index_from_opt s 12 'o', rindex_from_opt s (-1) 'h', rindex_opt s 'z');;
List.map outcome String.[(fun () -> index_from s 13 'o'); (fun () -> rindex_from s 12 'o'); (fun () -> rindex s 'z')];;
List.map outcome String.[(fun () -> index_from_opt s (-1) 'o'); (fun () -> rindex_from_opt s (-2) 'o')];;
List.map outcome String.[(fun () -> contains_from s 13 'o'); (fun () -> contains_from s 12 'o'); (fun () -> rcontains_from s (-1) 'o'); (fun () -> rcontains_from s 4 'o')];;
String.(starts_with ~prefix:"hell" s, starts_with ~prefix:s "h", ends_with ~suffix:"" s, ends_with ~suffix:"ld" s, ends_with ~suffix:s "d");;
String.[escaped "a\"'\\\n\t\r\b\001\127\200"; trim " \t a b\n\012"; trim "  "; capitalize_ascii ""; capitalize_ascii s; uncapitalize_ascii "AB"; cat "a" "b"];;
String.[concat "" []; concat "--" [""]; concat ", " ["a"; ""; "a long piece of text"]; mapi (fun i c -> Char.chr (Char.code c + i)) "aaa"; escaped (uppercase "a\233\247\255")];;
String.(fold_left (fun l c -> c :: l) [] "ab", fold_right List.cons "ab" [], for_all ((=) 'a') "", exists ((=) 'w') s, split_on_char ',' ",a,,");;
String.(List.of_seq (to_seqi "ab"), of_seq (Seq.map Char.uppercase_ascii (to_seq s)), compare "a" "ab", compare "b" "ab");;
Char.(List.map escaped ['\''; '"'; '\\'; '\n'; '\200'; ' '], compare 'a' 'd', equal 'a' 'a', lowercase '\201', uppercase '\223');;
let copied = Bytes.to_string b;;
Bytes.set b 0 'x'; Bytes.fill b 4 2 '-'; b, copied, Bytes.get b 0, b = Bytes.of_string copied;;
Bytes.blit b 0 b 1 4; Bytes.blit_string "Z" 0 b 5 1; b;;
List.map outcome Bytes.[(fun () -> set b 6 'a'); (fun () -> fill b 5 2 'a'); (fun () -> blit b 0 b 1 6); (fun () -> blit_string "" 0 b 0 1); (fun () -> set_int32_le b 3 0l); (fun () -> ignore (get_int64_be b max_int))];;
List.map outcome Bytes.[(fun () -> create (-1)); (fun () -> sub b 2 5); (fun () -> extend b (-1) (-2)); (fun () -> extend b (-7) 0); (fun () -> extend b max_int max_int); (fun () -> concat b [b; empty]); (fun () -> sub (extend b 2 3) 2 6)];;
let n = Bytes.make 9 '\000';;
Bytes.(set_int64_be n 1 (-2L); set_int16_le n 0 0x8001; set_int32_be n 3 0x12345678l; get_int64_le n 0, get_int64_be n 1, get_int32_le n 5, get_uint16_le n 0, get_int16_ne n 0, get_int16_be n 1, get_int8 n 1, get_uint8 n 1);;
let buffer = Buffer.create 0;;
Buffer.(add_string buffer "a long piece of text"; add_char buffer '!'; add_buffer buffer buffer; truncate buffer 25; add_substring buffer s 7 5; add_subbytes buffer b 0 1; contents buffer, length buffer, nth buffer 2, sub buffer 2 4);;
List.map outcome Buffer.[(fun () -> ignore (nth buffer 31)); (fun () -> ignore (sub buffer 30 2)); (fun () -> truncate buffer 32); (fun () -> add_substring buffer s 12 1); (fun () -> blit buffer 0 b 0 7)];;
Buffer.(reset buffer; add_int16_be buffer 0x4142; add_int32_le buffer 0x43444546l; add_int64_be buffer 0x3031323334353637L; add_uint8 buffer 0x161; add_seq buffer (String.to_seq "xy"); to_bytes buffer);;
List.map (fun text -> outcome (fun () -> Buffer.clear buffer; Buffer.add_substitute buffer (fun name -> "<" ^ name ^ ">") text; Buffer.contents buffer))
  ["$a b"; "${a}$(b(c))d"; "\\$a \\n \\"; "${a"; "a$"; "$ a"; "\\\\$a"];;
Filename.(List.map (fun path -> dirname path, basename path, extension path) [""; "/"; "//"; "a"; "/a"; "a/b.c/"; "a//b.tar.gz"; ".rc"; "a/..x"; "a.b/c"; "a."]);;
Filename.(concat "a" "b", concat "a/" "b", concat "" "b", is_relative "a", is_implicit "./a", is_implicit "a", chop_suffix_opt ~suffix:".ml" "a.ml", remove_extension "a.b.c", quote "it's");;
List.map outcome Filename.[(fun () -> chop_extension "a"); (fun () -> chop_suffix "a" ".ml"); (fun () -> chop_suffix "a.ml" ".ml")];;
StringLabels.(sub ~len:2 ~pos:1 s, concat ~sep:"+" (split_on_char ~sep:' ' s), length s), BytesLabels.(sub_string b ~pos:0 ~len:2);;
string_of_format ("%d" ^^ " %s"), Printf.sprintf ("%d" ^^ "%s") 1 "a";;
let changing n =
  let a = Bytes.make n 'a' and b = Bytes.make n 'a' in
  let before = a = b, Bytes.equal a b, compare a b, Bytes.get a 0, Bytes.to_string a, Hashtbl.hash a in
  Bytes.set a 0 'z';
  before, (a = b, Bytes.equal a b, compare a b, Bytes.get a 0, Bytes.to_string a, Hashtbl.hash a);;
List.sort_uniq compare (List.init 20000 (fun _ -> changing 2));;
