/* What the generated call of a user's function needs. It is included before the user's file, and
   names nothing of the standard library, so that the two cannot disturb each other. */

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 ms_number;
#else
typedef long long ms_number;
#endif
typedef long long ms_count;

extern ms_count ms_cutoff, ms_size, ms_product_rows, ms_product_columns, ms_counter;

/* Makes the arguments, and multiplies once. It is generated. */
void ms_call(ms_count is_last);

ms_count ms_rows(ms_count argument);
ms_count ms_columns(ms_count argument);
ms_number ms_cell(ms_count argument, ms_count at);
/* A copy, with room for a product after it. */
char *ms_text(ms_count argument);
/* Zeroed, and freed after the call unless `ms_disown` comes first. */
void *ms_allocate(ms_count bytes);
void ms_disown(void);

void ms_start(void);
void ms_stop(void);
/* The compiler must take it that this is read and written. */
void ms_keep(const volatile void *object);

/* Whether the result (0) or an argument (from 1) is wanted. If so, what follows is its value. */
ms_count ms_begin(ms_count place);
void ms_put(ms_number cell);
void ms_put_real(long double cell);
void ms_put_text(const char *text);
void ms_end_row(void);

ms_count ms_enter(ms_count function, ms_count size);
void ms_leave(const ms_count *function);
ms_count ms_digits(ms_number number);
ms_count ms_length(const char *text);
