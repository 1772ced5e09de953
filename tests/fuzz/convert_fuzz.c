/* A stored file through the bids and into a readable form, and a PNG into a screen.
 * The input begins with a type, an aux type from its high byte on, and a form. */
#include <stdlib.h>

#include "a2disk/render.h"
#include "base/charset.h"
#include "fuzz/entry.h"

static void render(a2_span input) {
    a2_file file = {.attributes = {.type = a2_get_u8(input, 0), .aux = a2_get_be16(input, 1)}};
    a2_render_options options = {.form = (a2_form)(a2_get_u8(input, 3) % 32),
                                 .style = {(a2_monitor)(a2_get_u8(input, 3) / 64), a2_get_u8(input, 3) & 32}};
    a2_buffer out = {0};
    a2_buffer_add(&file.data.bytes, a2_span_from(input, 4));
    /* With no spare room after the bytes, the sanitizer sees a read past their end. */
    if (file.data.bytes.size > 0) {
        uint8_t *exact = realloc(file.data.bytes.data, file.data.bytes.size);
        file.data.bytes.data = exact ? exact : file.data.bytes.data;
    }
    bool text = !a2_form_is_picture(a2_form_for(&file, options.form));
    if (a2_render(&file, &options, &out, NULL, NULL) && text && !a2_is_utf8(a2_buffer_span(&out))) {
        abort();
    }
    a2_readable_text(&file, &out);
    a2_buffer_free(&out);
    a2_file_free(&file);
}

static void import(a2_span input) {
    a2_picture_mode mode = a2_get_u8(input, 0) % 2 ? A2_PICTURE_HIRES : A2_PICTURE_DOUBLE_HIRES;
    a2_bitmap bitmap;
    a2_buffer screen = {0};
    if (a2_span_matches(input, 5, "PNG") && a2_png_decode(a2_span_from(input, 4), &bitmap, NULL)) {
        a2_picture_import(mode, &bitmap, &screen, NULL, NULL);
        a2_bitmap_free(&bitmap);
    }
    a2_buffer_free(&screen);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    render((a2_span){data, size});
    import((a2_span){data, size});
    return 0;
}
