package io.liverecord.internal;

import java.util.Locale;

/** A request that will not be served. The message goes to the client, so it holds nothing that a policy hides. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The error codes of the protocol, with their HTTP statuses. */
    public enum Code {
        BAD_REQUEST(400),
        FORBIDDEN(403),
        NOT_FOUND(404),
        CONFLICT(409),
        EXPIRED(410),
        LIMIT_EXCEEDED(413),
        INVALID(422),
        SERVER_ERROR(500);

        private final int status;

        Code(int status) {
            this.status = status;
        }

        public int status() {
            return status;
        }

        public String wireName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Code code;
    private final String reason;

    public Refusal(Code code, String reason) {
        super(reason, null, false, false);
        this.code = code;
        this.reason = reason;
    }

    public static Refusal badRequest(String reason) {
        return new Refusal(Code.BAD_REQUEST, reason);
    }

    public static Refusal forbidden(String reason) {
        return new Refusal(Code.FORBIDDEN, reason);
    }

    public Code code() {
        return code;
    }

    @Override
    public String getMessage() {
        return reason;
    }
}
