package io.liverecord.internal.write;

import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Attribute;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A refusal with messages for single attributes, by wire name. */
public final class FieldRefusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Code code;
    private final String json;

    FieldRefusal(Code code, String message, Map<String, List<String>> fields) {
        super(null, null, false, false);
        this.code = code;
        this.json = fields.entrySet().stream()
                .map(field -> Text.json(field.getKey()) + ":"
                        + field.getValue().stream().map(Text::json).collect(Collectors.joining(",", "[", "]")))
                .collect(Collectors.joining(
                        ",",
                        "{\"error\":{\"code\":" + Text.json(code.wireName()) + ",\"message\":" + Text.json(message)
                                + ",\"fields\":{",
                        "}}}"));
    }

    static FieldRefusal of(Code code, Attribute attribute, String problem) {
        String name = attribute.wireName();
        return new FieldRefusal(code, Text.json(name) + " " + problem + ".", Map.of(name, List.of(problem)));
    }

    public int status() {
        return code.status();
    }

    public String json() {
        return json;
    }
}
