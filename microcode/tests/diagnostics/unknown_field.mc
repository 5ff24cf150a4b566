record Pair { first: half, second: half }
routine main() {
    halt (8).secnod  //~ unknown field `secnod` | did you mean `second`?
}
