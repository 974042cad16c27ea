//! Just enough of a client to send a server on loopback any headers at all.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

/// Gives the status and the body. `start` is a method and a path.
pub fn request(port: u16, start: &str, headers: &[String], body: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
    let request =
        format!("{start} HTTP/1.1\r\n{headers}Content-Length: {}\r\n\r\n{body}", body.len());
    stream.write_all(request.as_bytes()).unwrap();
    let mut reader = BufReader::new(stream);
    let head: Vec<String> =
        (&mut reader).lines().map(Result::unwrap).take_while(|it| !it.is_empty()).collect();
    let length =
        |line: &String| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok();
    let mut body = String::new();
    reader.take(head.iter().find_map(length).unwrap()).read_to_string(&mut body).unwrap();
    (head[0].split(' ').nth(1).unwrap().parse().unwrap(), body)
}

pub fn ordinary(port: u16, start: &str, body: &str) -> (u16, String) {
    request(port, start, &[format!("Host: 127.0.0.1:{port}")], body)
}
