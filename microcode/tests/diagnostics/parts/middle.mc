import parts/secretive
