<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.liverecord</groupId>
    <artifactId>liverecord-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>liverecord-ejb</artifactId>
  <name>LiveRecord EJB</name>
  <description>The update log and the dispatcher.</description>

  <properties>
    <module.name>io.liverecord.ejb</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-cdi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For LISTEN, and only when the application brings the driver. -->
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-cdi</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.20.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.pusher</groupId>
      <artifactId>pusher-http-java</artifactId>
      <version>1.3.4</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Later modules depend on this jar, so maven.test.skip must leave an empty one. -->
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Off with -Dtest, which would otherwise run the named tests on Hibernate 7 as well. -->
    <profile>
      <id>jakarta-ee-11</id>
      <activation>
        <property>
          <name>!test</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <!-- The adapters reach into the providers, and a Jakarta EE 11 server brings their next major versions. -->
              <execution>
                <id>jakarta-ee-11</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <includes>
                    <include>**/DifferentialCaptureTest.java</include>
                    <include>**/StatelessSessionTest.java</include>
                    <include>**/*TenantsTest.java</include>
                    <include>**/EmbeddedPathsTest.java</include>
                    <include>**/OrmContractTest.java</include>
                  </includes>
                  <dependenciesToScan>
                    <dependency>io.liverecord:liverecord-cdi</dependency>
                  </dependenciesToScan>
                  <reportNameSuffix>jakarta-ee-11</reportNameSuffix>
                  <systemPropertyVariables>
                    <capture.stacks>.*_POSTGRES</capture.stacks>
                  </systemPropertyVariables>
                  <classpathDependencyExcludes>
                    <exclude>org.hibernate.orm:hibernate-core</exclude>
                    <exclude>org.eclipse.persistence:*</exclude>
                    <exclude>org.jboss.logging:jboss-logging</exclude>
                    <exclude>jakarta.platform:*</exclude>
                    <exclude>jakarta.persistence:jakarta.persistence-api</exclude>
                  </classpathDependencyExcludes>
                  <additionalClasspathDependencies>
                    <dependency>
                      <groupId>org.hibernate.orm</groupId>
                      <artifactId>hibernate-core</artifactId>
                      <version>7.1.11.Final</version>
                    </dependency>
                    <dependency>
                      <groupId>org.eclipse.persistence</groupId>
                      <artifactId>eclipselink</artifactId>
                      <version>5.0.0</version>
                    </dependency>
                  </additionalClasspathDependencies>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
