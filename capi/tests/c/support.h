/* What the C tests share. Each takes the path to test, "feedback" or "compute", as its one argument. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <ash_particles.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "renderer.h"

#define EXPECT(condition) expect(!!(condition), #condition, __FILE__, __LINE__)
#define OK(call) EXPECT((call) == ASHP_OK)
#define NEAR(value, expected, tolerance) expect_near((double)(value), expected, tolerance, #value, __FILE__, __LINE__)

/* The call must give this error, with a message that has these words and starts with the function's name. */
#define REFUSED(call, error, words) expect_refusal(call, ASHP_ERROR_##error, words, #call, __FILE__, __LINE__)

/* An effect from the text of its file. */
#define SOURCE(text) ASHP_DESC(AshpEffectSource, .data = "version = 1\n" text, .data_size = sizeof("version = 1\n" text) - 1)

void expect(int holds, const char *text, const char *file, int line);
void expect_near(double value, double expected, double tolerance, const char *text, const char *file, int line);
void expect_refusal(AshpResult result, AshpResult error, const char *words, const char *text, const char *file, int line);

extern Renderer renderer;

/* Makes the renderer with all that the library can use. It gives a config for the path that the arguments name. */
AshpConfig start(int argc, char **argv);

/* Describes the renderer's colour and depth. */
AshpTargetDesc screen(void);

/* Looks along -Z with 100 pixels to a metre, and the origin in the middle. Depth runs from z = 10 to z = -10. */
AshpCamera flat_camera(void);

/* Runs frames that draw nothing. */
void step(AshpService service, int frames, float seconds);

#ifdef __cplusplus
}
#endif

#endif
