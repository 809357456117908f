<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.liverecord</groupId>
    <artifactId>liverecord-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>bench</artifactId>
  <packaging>war</packaging>
  <name>LiveRecord benchmarks</name>
  <description>One small application with and without the library, its peers, and the load driver.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <!-- Brings the library and the drivers, and has the sample's launchers built first. -->
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>sample-war</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <scope>runtime</scope>
    </dependency>
    <!-- Provided, so that it stays out of the WARs. -->
    <dependency>
      <groupId>org.cometd.java</groupId>
      <artifactId>cometd-java-server-websocket-jetty</artifactId>
      <version>8.0.6</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty</groupId>
      <artifactId>jetty-util-ajax</artifactId>
      <version>12.0.14</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>live</finalName>
    <plugins>
      <!-- The entities and policies under measurement are the sample's own. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/main/java</root>
                <root>${root.dir}/sample-war/src/main/java</root>
              </compileSourceRoots>
              <includes>
                <include>io/liverecord/bench/**</include>
                <include>**/shop/Book*</include>
                <include>**/shop/Review*</include>
                <include>**/shop/User*</include>
                <include>**/SignIn.java</include>
                <include>**/ConfiguredDataSource.java</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-war-plugin</artifactId>
        <configuration>
          <failOnMissingWebXml>false</failOnMissingWebXml>
        </configuration>
        <executions>
          <execution>
            <id>default-war</id>
            <configuration>
              <packagingExcludes>**/bench/bare/**,**/bench/cometd/**</packagingExcludes>
              <webResources>
                <resource>
                  <directory>src/main/variants/live</directory>
                  <targetPath>WEB-INF/classes</targetPath>
                </resource>
              </webResources>
            </configuration>
          </execution>
          <execution>
            <id>bare</id>
            <goals>
              <goal>war</goal>
            </goals>
            <configuration>
              <classifier>bare</classifier>
              <webappDirectory>${project.build.directory}/bare</webappDirectory>
              <packagingExcludes>**/liverecord-*.jar,**/*Policy*,**/bench/cometd/**</packagingExcludes>
              <webResources>
                <resource>
                  <directory>src/main/variants/bare</directory>
                  <targetPath>WEB-INF/classes</targetPath>
                </resource>
              </webResources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>cometd-libs</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeGroupIds>org.cometd,org.eclipse.jetty,org.slf4j,org.postgresql</includeGroupIds>
              <outputDirectory>${project.build.directory}/cometd-libs</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- On unless -Dquick is given. -->
    <profile>
      <id>npm</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>install</id>
                <phase>generate-resources</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>install --no-save --no-audit --no-fund --loglevel=error</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>typecheck</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>run --silent typecheck</commandlineArgs>
                  <skip>${skipUnitTests}</skip>
                </configuration>
              </execution>
              <execution>
                <id>test</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>run --silent test</commandlineArgs>
                  <skip>${skipUnitTests}</skip>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
