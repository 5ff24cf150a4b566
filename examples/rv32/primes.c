// Reads a number, and prints the primes below it. With no number, it exits with status 1.

enum { READ = 63, WRITE = 64, EXIT = 93 };

static int system_call(int number, int first, void *second, int third) {
    register int a0 asm("a0") = first;
    register void *a1 asm("a1") = second;
    register int a2 asm("a2") = third;
    register int a7 asm("a7") = number;
    asm volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
    return a0;
}

static int read_number(void) {
    int number = 0;
    char digit;
    while (system_call(READ, 0, &digit, 1) == 1 && digit >= '0' && digit <= '9') number = 10 * number + digit - '0';
    return number;
}

static void print_line(int number) {
    char text[12], *end = text + sizeof text, *start = end;
    *--start = '\n';
    do *--start = '0' + number % 10;
    while (number /= 10);
    system_call(WRITE, 1, start, end - start);
}

static int is_prime(int number) {
    for (int divisor = 2; divisor * divisor <= number; divisor++)
        if (number % divisor == 0) return 0;
    return 1;
}

void _start(void) {
    int limit = read_number();
    for (int number = 2; number < limit; number++)
        if (is_prime(number)) print_line(number);
    system_call(EXIT, limit == 0, 0, 0);
}
