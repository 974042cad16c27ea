# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
IF X1 != 0 GOTO A
GOTO E
[A] IF X2 != 0 GOTO B
GOTO E
[B] X2 <- X2 - 1
Y <- Y + 1
Z <- Z + 1
IF X2 != 0 GOTO B
[C] Z <- Z - 1
X2 <- X2 + 1
IF Z != 0 GOTO C
X1 <- X1 - 1
IF X1 != 0 GOTO A
