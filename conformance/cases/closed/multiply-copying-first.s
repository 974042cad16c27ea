# cmd: run {} 1000000000000 1000000000001
# backends: jit vm exe
# oracle: Python
[A] IF X1 = 0 GOTO E
[B] IF X2 = 0 GOTO C
X2 <- X2 - 1
Z1 <- Z1 + 1
Z2 <- Z2 + 1
GOTO B
[C] IF Z1 = 0 GOTO D
Z1 <- Z1 - 1
X2 <- X2 + 1
GOTO C
[D] IF Z2 != 0 GOTO A2
X1 <- X1 - 1
GOTO A
[A2] Z2 <- Z2 - 1
Y <- Y + 1
GOTO D
