package io.liverecord.internal.model;

import jakarta.persistence.spi.ClassTransformer;
import jakarta.persistence.spi.TransformerException;
import java.io.IOException;
import java.io.InputStream;

/** Loads its own copy of one class and those nested in it, through the provider's transformer. */
final class WeavingLoader extends ClassLoader {
    private final String prefix;
    private ClassTransformer transformer;

    WeavingLoader(Class<?> outer) {
        super(outer.getClassLoader());
        prefix = outer.getName();
    }

    void use(ClassTransformer given) {
        transformer = given;
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(prefix)) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        String path = name.replace('.', '/');
        try (InputStream in = getParent().getResourceAsStream(path + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] plain = in.readAllBytes();
            byte[] woven = transformer.transform(this, path, null, null, plain);
            byte[] bytes = woven == null ? plain : woven;
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException | TransformerException failure) {
            throw new ClassNotFoundException(name, failure);
        }
    }
}
