routine start() {}  //~ there is no `routine main()` | the engine starts there
