CREATE TABLE "SavedView" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "owner" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "tableId" TEXT NOT NULL,
    "page" TEXT NOT NULL,
    "search" TEXT NOT NULL,
    "reads" TEXT NOT NULL,
    "shared" BOOLEAN NOT NULL,
    "updatedAt" DATETIME NOT NULL
);

CREATE TABLE "SavedViewPin" (
    "viewId" TEXT NOT NULL,
    "owner" TEXT NOT NULL,

    PRIMARY KEY ("viewId", "owner"),
    CONSTRAINT "SavedViewPin_viewId_fkey" FOREIGN KEY ("viewId") REFERENCES "SavedView" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE INDEX "SavedView_owner_idx" ON "SavedView"("owner");
