     Z§ <- Z§ + 1
     Z§ <- Z§ + 1
[A§] Z§ <- Z§ - 1
     Y <- Y + 1
     IF Z§ != 0 GOTO A§
