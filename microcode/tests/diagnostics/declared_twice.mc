const LIMIT = 1
register LIMIT  //~ `LIMIT` is declared twice | rename
