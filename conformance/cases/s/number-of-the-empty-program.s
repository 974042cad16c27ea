# cmd: explain number {}
# oracle: worked out from the rules of the language
