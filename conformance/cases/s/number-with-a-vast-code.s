# cmd: explain number {}
# exit: 3
# stderr: too large
# oracle: worked out from the rules of the language
IF Y != 0 GOTO A999999999
