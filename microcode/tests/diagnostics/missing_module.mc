import nowhere  //~ cannot import `nowhere` | no such file
