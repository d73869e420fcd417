/* Answers mulscope's requests, which harness.rs lists. It is valid as C and as C++. */

#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "runtime.h"

enum { MOST_ARGUMENTS = 64, MOST_WATCHED = 64, MOST_EVENTS = 400000, STACK_BYTES = 64 << 20 };

ms_count ms_cutoff, ms_size, ms_product_rows, ms_product_columns, ms_counter = -1;

static FILE *requests, *replies;

/* A list of anything that grows by doubling. */
typedef struct {
    char *bytes;
    size_t length, room;
} Buffer;

static void append(Buffer *buffer, const void *bytes, size_t length) {
    if (buffer->length + length >= buffer->room) {
        buffer->room = 2 * (buffer->length + length) + 64;
        buffer->bytes = (char *)realloc(buffer->bytes, buffer->room);
        if (!buffer->bytes) abort();
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

/* The arguments */

static struct {
    ms_count rows, columns;
    Buffer cells, text;
} arguments[MOST_ARGUMENTS];
static size_t all_text;
static Buffer allocations;

static ms_number number(const char *word) {
    if (*word == '-') return -number(word + 1);
    if (*word == 'T' || *word == 'F') return *word == 'T';
    int radix = strncmp(word, "0x", 2) ? 10 : 16;
    ms_number value = 0;
    for (const char *digit = word + (radix == 16 ? 2 : 0); *digit; digit++)
        value = value * radix + (*digit >= 'a' ? *digit - 'a' + 10 : *digit - '0');
    return value;
}

static void read_argument(int nth, char *line) {
    char *rest;
    arguments[nth].rows = atoll(strtok_r(line, " \n", &rest));
    arguments[nth].columns = atoll(strtok_r(NULL, " \n", &rest));
    arguments[nth].cells.length = arguments[nth].text.length = 0;
    for (char *word; (word = strtok_r(NULL, " \n", &rest));) {
        ms_number cell = *word == '\'' ? 0 : number(word);
        append(&arguments[nth].cells, &cell, sizeof cell);
        if (*word == '\'') append(&arguments[nth].text, word + 1, strlen(word + 1));
    }
    all_text += arguments[nth].text.length;
}

ms_count ms_rows(ms_count argument) { return arguments[argument].rows; }
ms_count ms_columns(ms_count argument) { return arguments[argument].columns; }

ms_number ms_cell(ms_count argument, ms_count at) {
    ms_number cell;
    memcpy(&cell, arguments[argument].cells.bytes + at * (ms_count)sizeof cell, sizeof cell);
    return cell;
}

void *ms_allocate(ms_count bytes) {
    /* Vector instructions may take it that their operands are aligned. */
    void *block;
    if (posix_memalign(&block, bytes >= 256 ? 64 : 16, bytes > 0 ? (size_t)bytes : 1)) abort();
    memset(block, 0, (size_t)bytes);
    append(&allocations, &block, sizeof block);
    return block;
}

void ms_disown(void) { allocations.length = 0; }

static void free_arguments(void) {
    for (size_t at = 0; at < allocations.length; at += sizeof(void *)) {
        void *block;
        memcpy(&block, allocations.bytes + at, sizeof block);
        free(block);
    }
    ms_disown();
}

char *ms_text(ms_count argument) {
    char *copy = (char *)ms_allocate(4 * (ms_count)all_text + 64);
    if (arguments[argument].text.length) strcpy(copy, arguments[argument].text.bytes);
    return copy;
}

/* The clock */

static struct timespec started;
static double seconds, reading_seconds;

void ms_start(void) { clock_gettime(CLOCK_MONOTONIC, &started); }

void ms_stop(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    seconds += (double)(now.tv_sec - started.tv_sec) + 1e-9 * (double)(now.tv_nsec - started.tv_nsec);
    seconds -= reading_seconds;
}

void ms_keep(const volatile void *object) { __asm__ volatile("" : : "r"(object) : "memory"); }

/* The least that a start and a stop with nothing between them come to. */
static double time_a_reading(void) {
    double least = 1;
    for (int round = 0; round < 50; round++) {
        seconds = 0;
        for (int nth = 0; nth < 20; nth++) {
            ms_start();
            ms_stop();
        }
        if (seconds / 20 < least) least = seconds / 20;
    }
    return least;
}

/* The results */

static struct {
    ms_count rows, columns, cells;
    int is_ragged;
    Buffer words;
} outputs[MOST_ARGUMENTS + 1], *output;
static ms_count wanted;

ms_count ms_begin(ms_count place) {
    output = &outputs[place];
    return wanted >> place & 1;
}

static void put_word(const char *word) {
    append(&output->words, " ", 1);
    append(&output->words, word, strlen(word));
    output->cells++;
}

void ms_put(ms_number cell) {
    char word[48], *start = word + sizeof word;
    int is_negative = cell < 0;
    *--start = '\0';
    do {
        *--start = (char)('0' + abs((int)(cell % 10)));
        cell /= 10;
    } while (cell);
    if (is_negative) *--start = '-';
    put_word(start);
}

void ms_put_real(long double cell) {
    char word[48];
    snprintf(word, sizeof word, "%.20Lg", cell);
    put_word(word);
}

void ms_put_text(const char *text) {
    size_t start = output->words.length + 2;
    put_word("'");
    while (*text == ' ') text++;
    append(&output->words, text, strlen(text));
    while (output->words.length > start && (unsigned char)output->words.bytes[output->words.length - 1] <= ' ')
        output->words.bytes[--output->words.length] = '\0';
    for (char *letter = output->words.bytes + start; *letter; letter++)
        if ((unsigned char)*letter <= ' ') *letter = '_';
}

void ms_end_row(void) {
    if (output->rows++ == 0) output->columns = output->cells;
    output->is_ragged |= output->cells != output->rows * output->columns;
}

static void tell_value(int place) {
    output = &outputs[place];
    const char *words = output->cells ? output->words.bytes : "";
    if (output->rows == 0) fputs("mulscope value none\n", replies);
    else if (output->is_ragged) fputs("mulscope value 0 0 rows of unequal lengths\n", replies);
    else fprintf(replies, "mulscope value %lld %lld%s\n", output->rows, output->columns, words);
}

static void run(ms_count repeats) {
    for (output = outputs; output <= outputs + MOST_ARGUMENTS; output++) {
        output->rows = output->columns = output->cells = output->is_ragged = 0;
        output->words.length = 0;
    }
    seconds = 0;
    for (ms_count nth = 1; nth <= repeats; nth++) {
        ms_call(nth == repeats);
        free_arguments();
    }
}

/* The calls */

typedef struct {
    ms_count first, second;
} Pair;

/* For each depth its calls and their largest size, and for each call its depth and size. */
static struct {
    ms_count depth;
    Buffer levels, events;
} logs[MOST_WATCHED];
static ms_count order[MOST_WATCHED], called;
/* The bits of a digit, 0 for decimal, or -1 while nothing is traced. */
static int digit_bits = -1;

ms_count ms_enter(ms_count function, ms_count size) {
    if (digit_bits < 0 || function >= MOST_WATCHED) return -1;
    Buffer *levels = &logs[function].levels, *events = &logs[function].events;
    Pair nothing = {0, 0}, event = {logs[function].depth++, size < 0 ? 0 : size};
    if (levels->length == 0) order[called++] = function;
    if (levels->length == (size_t)event.first * sizeof(Pair)) append(levels, &nothing, sizeof nothing);
    Pair *level = (Pair *)(void *)levels->bytes + event.first;
    level->first++;
    if (event.second > level->second) level->second = event.second;
    if (events->length < MOST_EVENTS * sizeof event) append(events, &event, sizeof event);
    return function;
}

void ms_leave(const ms_count *function) {
    if (*function >= 0) logs[*function].depth--;
}

ms_count ms_digits(ms_number number) {
    ms_count digits = 0;
    for (; digit_bits >= 0 && number; digits++) number /= digit_bits ? 2 : 10;
    return digit_bits > 1 || !digits ? 1 : digits;
}

ms_count ms_length(const char *text) { return text && digit_bits >= 0 ? (ms_count)strlen(text) : 0; }

static void tell_pairs(const Buffer *buffer) {
    const Pair *pairs = (const Pair *)(const void *)buffer->bytes;
    for (size_t at = 0; at < buffer->length / sizeof(Pair); at++)
        fprintf(replies, "%s[%lld,%lld]", at ? "," : "", pairs[at].first, pairs[at].second);
}

static void trace(int bits) {
    for (int nth = 0; nth < MOST_WATCHED; nth++) {
        logs[nth].depth = 0;
        logs[nth].levels.length = logs[nth].events.length = 0;
    }
    called = 0;
    digit_bits = bits;
    run(1);
    digit_bits = -1;
    fputs("mulscope trace {\"logs\":[", replies);
    for (int nth = 0; nth < called; nth++) {
        fputs(nth ? ",{\"levels\":[" : "{\"levels\":[", replies);
        tell_pairs(&logs[order[nth]].levels);
        fputs("],\"calls\":[", replies);
        if (logs[order[nth]].events.length < MOST_EVENTS * sizeof(Pair)) tell_pairs(&logs[order[nth]].events);
        fputs("]}", replies);
    }
    if (ms_counter < 0) fputs("]}\n", replies);
    else fprintf(replies, "],\"counter\":%lld}\n", ms_counter);
}

/* The protocol gets the real streams before any of the user's code runs, so that this can neither
   read nor garble them. */
__attribute__((constructor(101))) static void take_the_streams(void) {
    requests = fdopen(dup(0), "r");
    replies = fdopen(dup(1), "w");
    int nowhere = open("/dev/null", O_RDWR);
    dup2(nowhere, 0);
    dup2(nowhere, 1);
    struct rlimit stack;
    if (getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur < STACK_BYTES) {
        stack.rlim_cur = stack.rlim_max < STACK_BYTES ? stack.rlim_max : (rlim_t)STACK_BYTES;
        setrlimit(RLIMIT_STACK, &stack);
    }
}

#ifdef __cplusplus
extern "C"
#endif
const char *__asan_default_options(void);

/* A leak is no failure, and the arguments are freed in whichever way the user's code likes. */
const char *__asan_default_options(void) {
    return "detect_leaks=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0:detect_odr_violation=0:"
           "quarantine_size_mb=16:print_legend=0:malloc_context_size=0";
}

int main(void) {
    char *line = NULL, word[16], base[16];
    size_t room = 0;
    reading_seconds = time_a_reading();
    fputs("mulscope protocol 1\n", replies);
    while (fflush(replies) == 0 && getline(&line, &room, requests) > 0 && sscanf(line, "%15s", word) == 1) {
        const char *rest = line + strlen(word);
        if (!strcmp(word, "arguments")) {
            ms_count count = 0;
            sscanf(rest, "%lld %lld %lld %lld %lld %lld", &ms_cutoff, &count, &ms_product_rows,
                   &ms_product_columns, &ms_size, &wanted);
            all_text = 0;
            for (int nth = 0; nth < count && nth < MOST_ARGUMENTS; nth++)
                if (getline(&line, &room, requests) > 0) read_argument(nth, line);
            fputs("mulscope ready\n", replies);
        } else if (!strcmp(word, "run")) {
            run(atoll(rest));
            fprintf(replies, "mulscope seconds %.9g\n", seconds > 0 ? seconds : 0);
        } else if (!strcmp(word, "value")) {
            tell_value(atoi(rest));
        } else if (!strcmp(word, "trace") && sscanf(rest, "%15s", base) == 1) {
            trace(!strcmp(base, "2") ? 1 : !strcmp(base, "word") ? 64 : 0);
        } else {
            fprintf(replies, "mulscope %s null\n", word);
        }
    }
    /* The user's destructors have nothing to do with a product. */
    _exit(0);
}
