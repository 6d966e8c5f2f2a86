CREATE TABLE "HistoryEntry" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "server" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "details" TEXT NOT NULL
);

CREATE TABLE "HistoryChange" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "entryId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "schema" TEXT NOT NULL,
    "table" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    CONSTRAINT "HistoryChange_entryId_fkey" FOREIGN KEY ("entryId") REFERENCES "HistoryEntry" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "HistoryChunk" (
    "changeId" TEXT NOT NULL,
    "purpose" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "rowCount" INTEGER NOT NULL,
    "keyHashes" BLOB NOT NULL,
    "data" BLOB NOT NULL,

    PRIMARY KEY ("changeId", "purpose", "position"),
    CONSTRAINT "HistoryChunk_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "HistoryChange" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE INDEX "HistoryEntry_server_createdAt_idx" ON "HistoryEntry"("server", "createdAt");
CREATE INDEX "HistoryEntry_server_user_createdAt_idx" ON "HistoryEntry"("server", "user", "createdAt");
CREATE INDEX "HistoryEntry_status_idx" ON "HistoryEntry"("status");
CREATE INDEX "HistoryChange_entryId_idx" ON "HistoryChange"("entryId");
CREATE INDEX "HistoryChange_schema_table_idx" ON "HistoryChange"("schema", "table");
