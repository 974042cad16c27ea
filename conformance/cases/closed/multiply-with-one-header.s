# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
[A] IF Z != 0 GOTO B
IF X1 = 0 GOTO E
X1 <- X1 - 1
Z <- X2
GOTO A
[B] Z <- Z - 1
Y <- Y + 1
GOTO A
