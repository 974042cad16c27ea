# cmd: explain number {}
# stderr: does not change the number
# oracle: worked out from the rules of the language
Y <- Y + 1
Y <- Y
