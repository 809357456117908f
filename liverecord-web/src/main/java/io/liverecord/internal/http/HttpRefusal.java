package io.liverecord.internal.http;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.cable.Frames;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** A refusal that only HTTP has a status for. */
public final class HttpRefusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String json;

    public HttpRefusal(int status, String code, String message) {
        super(message, null, false, false);
        this.status = status;
        this.json = "{\"error\":{\"code\":" + Text.json(code) + ",\"message\":" + Text.json(message) + "}}";
    }

    public static HttpRefusal unauthorized(String message) {
        return new HttpRefusal(HttpServletResponse.SC_UNAUTHORIZED, "unauthorized", message);
    }

    public static void answer(Refusal refusal, HttpServletResponse response) throws IOException {
        Exchange.respond(response, refusal.code().status(), Frames.errorJson(refusal));
    }

    public void answer(HttpServletResponse response) throws IOException {
        Exchange.respond(response, status, json);
    }
}
