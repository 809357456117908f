package io.liverecord.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.JsonInput;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.viewer.Caller;
import jakarta.json.JsonObject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request to a {@link Route}, and its answer. */
public final class Exchange {
    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final List<String> segments;
    private final Admission admission;
    private final Settings settings;
    private final JsonInput json;

    public Exchange(
            HttpServletRequest request,
            HttpServletResponse response,
            List<String> segments,
            Admission admission,
            Settings settings,
            JsonInput json) {
        this.request = request;
        this.response = response;
        this.segments = segments;
        this.admission = admission;
        this.settings = settings;
        this.json = json;
    }

    /** The decoded segments after the route's name. */
    public List<String> segments() {
        return segments;
    }

    /** The request's method, if it is one of these; otherwise the answer is a 405. */
    public String method(String... allowed) {
        if (!List.of(allowed).contains(request.getMethod())) {
            response.setHeader("Allow", String.join(", ", allowed));
            throw new HttpRefusal(405, "bad_request", "This address takes " + String.join(" or ", allowed) + ".");
        }
        return request.getMethod();
    }

    public Caller viewer() {
        return admission.viewer();
    }

    public Admission admission() {
        return admission;
    }

    public @Nullable String header(String name) {
        return request.getHeader(name);
    }

    /**
     * Reads the body, and never more of it than the limit. A form on another site cannot send this content type.
     *
     * @throws Refusal unless it is one JSON object within the limits
     */
    public JsonObject body(Setting sizeLimit) throws IOException {
        String type = request.getContentType();
        if (type == null || !type.matches("(?i)application/json\\s*(;.*)?")) {
            throw Refusal.badRequest("Send the body with Content-Type: application/json.");
        }
        int most = settings.number(sizeLimit);
        if (request.getContentLengthLong() <= most) {
            byte[] bytes = request.getInputStream().readNBytes(most);
            if (bytes.length < most || request.getInputStream().read() < 0) {
                return json.object(decode(bytes), "The body");
            }
        }
        throw sizeLimit.exceeded("The body is larger than " + most + " bytes.");
    }

    public void respond(int status, String json) throws IOException {
        respond(response, status, json);
    }

    public void respondEmpty() {
        response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    }

    public HttpServletRequest request() {
        return request;
    }

    public HttpServletResponse response() {
        return response;
    }

    /** Sets the status and the headers of a JSON answer, and returns the bytes to write. */
    public static byte[] prepare(HttpServletResponse response, int status, String json) {
        byte[] bytes = json.getBytes(UTF_8);
        response.setStatus(status);
        response.setContentType("application/json;charset=UTF-8");
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setContentLength(bytes.length);
        return bytes;
    }

    static void respond(HttpServletResponse response, int status, String json) throws IOException {
        if (!response.isCommitted()) {
            response.resetBuffer();
            byte[] bytes = prepare(response, status, json);
            response.getOutputStream().write(bytes);
        }
    }

    private static String decode(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException malformed) {
            throw Refusal.badRequest("The body must be UTF-8.");
        }
    }
}
