# cmd: explain number {}
# stderr: more than 10000 digits
# oracle: worked out from the rules of the language
[A4] Y <- Y
