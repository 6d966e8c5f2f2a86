CREATE TABLE "SignIn" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "user" TEXT NOT NULL,
    "sealedPassword" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL
);
