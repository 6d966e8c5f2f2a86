CREATE TABLE "Run" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "server" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "runAs" TEXT NOT NULL,
    "sealedPassword" TEXT,
    "schedule" TEXT,
    "status" TEXT NOT NULL,
    "reason" TEXT,
    "cancelledBy" TEXT,
    "request" TEXT NOT NULL,
    "steps" TEXT NOT NULL,
    "announced" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "startedAt" DATETIME,
    "finishedAt" DATETIME
);

CREATE TABLE "Throughput" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "server" TEXT NOT NULL,
    "table" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "endedAt" DATETIME NOT NULL,
    "made" INTEGER NOT NULL,
    "busySeconds" REAL NOT NULL
);

CREATE TABLE "AnnouncedError" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "seenAt" DATETIME NOT NULL
);

CREATE INDEX "Run_server_createdAt_idx" ON "Run"("server", "createdAt");
CREATE INDEX "Run_status_idx" ON "Run"("status");
CREATE INDEX "Throughput_server_endedAt_idx" ON "Throughput"("server", "endedAt");
