import parts/middle
routine main() {
    halt SHOWN  //~ unknown name `SHOWN` | add `import parts/secretive`
}
