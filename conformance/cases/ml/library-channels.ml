(* exit: 3 *)
(* oracle: OCaml 4.13.1, ocaml FILE *)
let attempt f = print_endline (try f () with e -> Printexc.to_string e)
let doing f = attempt (fun () -> f (); "done")
let number n = print_endline (string_of_int n)
let path = "library-channels.tmp"

let () =
  at_exit (fun () -> print_endline "registered first");
  at_exit (fun () -> at_exit (fun () -> print_endline "registered late"); print_endline "registered second");
  let out = open_out path in
  output_string out "one\n\ntwo"; output_char out '\n'; output_byte out 0x1FF; output_binary_int out (-2);
  output_substring out "abcdef" 1 4;
  number (pos_out out);
  doing (fun () -> output out Bytes.empty 0 1);
  doing (fun () -> output_substring out "" 0 1);
  seek_out out 0; output_char out 'O';
  close_out out; close_out out; flush out;
  doing (fun () -> output_string out "late");
  let out = open_out_gen [Open_append] 0o644 path in
  output_bytes out (Bytes.of_string "!"); flush_all ();
  let channel = open_in path in
  number (in_channel_length channel);
  close_out out;
  for _ = 1 to 3 do print_endline (input_line channel) done;
  number (input_byte channel); number (input_binary_int channel); number (pos_in channel);
  let bytes = Bytes.make 8 '.' in
  number (input channel bytes 1 7); print_bytes bytes; number (input channel bytes 0 8);
  attempt (fun () -> input_line channel);
  doing (fun () -> ignore (input_char channel));
  doing (fun () -> ignore (input channel bytes 8 1));
  doing (fun () -> really_input channel bytes (-1) 1);
  LargeFile.seek_in channel 15L;
  attempt (fun () -> really_input_string channel 2);
  let buffer = Buffer.create 1 in
  doing (fun () -> Buffer.add_channel buffer channel 5);
  Buffer.output_buffer stdout buffer;
  close_in channel; close_in channel;
  attempt (fun () -> input_line channel);
  doing (fun () -> ignore (open_out_gen [Open_wronly; Open_creat; Open_excl] 0o644 path));
  Sys.mkdir "library-channels.dir" 0o755;
  Sys.rename path "library-channels.dir/moved";
  Array.iter print_endline (Sys.readdir "library-channels.dir");
  print_endline (string_of_bool (Sys.is_directory "library-channels.dir" && not (Sys.file_exists path)));
  Sys.remove "library-channels.dir/moved";
  let temporary = Filename.temp_file ~temp_dir:"library-channels.dir" "a" ".b" in
  print_endline (Filename.extension temporary);
  Sys.remove temporary;
  Sys.rmdir "library-channels.dir";
  doing (fun () -> ignore (open_in path));
  doing (fun () -> Sys.remove path);
  doing (fun () -> Sys.rename path path);
  doing (fun () -> ignore (Sys.readdir path));
  doing (fun () -> ignore (Sys.is_directory path));
  exit 3
