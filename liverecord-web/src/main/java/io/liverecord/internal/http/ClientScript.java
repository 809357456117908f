package io.liverecord.internal.http;

import io.liverecord.internal.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** The script-tag client. Browsers keep it, and ask each time whether the server has a newer one. */
public final class ClientScript {
    public static final String NAME = "live-record.js";

    private static final String RESOURCE = "/META-INF/liverecord/" + NAME;

    private final byte @Nullable [] plain;
    private final byte[] gzipped;
    private final String tag;

    public ClientScript() {
        try (InputStream in = ClientScript.class.getResourceAsStream(RESOURCE)) {
            plain = in == null ? null : in.readAllBytes();
            gzipped = gzip(plain == null ? new byte[0] : plain);
            tag = "\"" + UUID.nameUUIDFromBytes(plain == null ? gzipped : plain) + "\"";
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    public void serve(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (plain == null) {
            throw new Refusal(
                    Refusal.Code.NOT_FOUND, "liverecord-web was built without its client. Build it without -Dquick.");
        }
        response.setHeader("ETag", "W/" + tag);
        response.setHeader("Cache-Control", "no-cache");
        response.setHeader("Vary", "Accept-Encoding");
        response.setHeader("Access-Control-Allow-Origin", "*");
        String held = request.getHeader("If-None-Match");
        if (held != null && held.contains(tag)) {
            response.setStatus(HttpServletResponse.SC_NOT_MODIFIED);
            return;
        }
        String accepted = request.getHeader("Accept-Encoding");
        boolean compress = accepted != null && accepted.matches("(?i).*\\bgzip\\b(?!\\s*;\\s*q=0(?!\\.0*[1-9])).*");
        if (compress) {
            response.setHeader("Content-Encoding", "gzip");
        }
        byte[] body = compress ? gzipped : plain;
        response.setContentType("text/javascript;charset=UTF-8");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setContentLength(body.length);
        if (!request.getMethod().equals("HEAD")) {
            response.getOutputStream().write(body);
        }
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
