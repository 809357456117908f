package io.liverecord.internal.value;

import jakarta.json.JsonValue;
import jakarta.persistence.PersistenceException;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.util.Objects;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;

/** A JDBC large object, as the text or the bytes that it holds. */
record LobCodec(Codec content) implements Codec {
    static boolean covers(Class<?> type) {
        return Clob.class.isAssignableFrom(type) || type == Blob.class;
    }

    static LobCodec of(Class<?> type) {
        return new LobCodec(Objects.requireNonNull(Scalars.of(type == Blob.class ? byte[].class : String.class)));
    }

    @Override
    public void write(StringBuilder out, Object value) {
        try {
            content.write(out, value instanceof Clob text ? textOf(text) : bytesOf((Blob) value));
        } catch (SQLException failure) {
            throw new PersistenceException(failure);
        }
    }

    @Override
    public Object read(JsonValue json) {
        Object value = content.read(json);
        try {
            return value instanceof String text ? new SerialClob(text.toCharArray()) : new SerialBlob((byte[]) value);
        } catch (SQLException failure) {
            throw new IllegalArgumentException(failure);
        }
    }

    @Override
    public WireType type() {
        return content.type();
    }

    @Override
    public String expected() {
        return content.expected();
    }

    /** Some drivers refuse position 1 in an empty object. */
    private static String textOf(Clob text) throws SQLException {
        return text.length() == 0 ? "" : text.getSubString(1, Math.toIntExact(text.length()));
    }

    private static byte[] bytesOf(Blob bytes) throws SQLException {
        return bytes.length() == 0 ? new byte[0] : bytes.getBytes(1, Math.toIntExact(bytes.length()));
    }
}
